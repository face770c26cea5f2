// The entry point of the workbench's page: it connects the tabs, the editors, the choice of source and the buttons.
import type { EditorState } from '@codemirror/state';
import type { ServedSources } from '@comunica-lateral/query-sparql-lateral/lib/cli/workbench';
import { printable } from '@comunica-lateral/results-lateral/lib/printable';
import { complete } from './completion';
import { byId, element } from './dom';
import { completing, Editor } from './editor';
import { EXAMPLES } from './examples';
import { marks } from './marks';
import type { Analysis, Source, Task } from './messages';
import { Output } from './output';
import { makeResizer } from './resizer';
import { SourceSummary } from './source-summary';
import { linkTo, savedTabs, saveTabs, type State, stateInLink } from './state';
import { TabList } from './tab-list';
import { TaskWorker } from './task-worker';

/** One query with its source and its results. The controls show the current tab, and `onChange` copies them back into it. */
interface Tab {
  state: State;
  output: Output;
  file?: File;
  /** The editors' states, which hold the selection and the history for undo. */
  editors?: { query: EditorState; data: EditorState };
}

const [example, kind] = ['example', 'source'].map(id => byId<HTMLSelectElement>(id));
const [picker, address, union] = ['picker', 'address', 'union'].map(id => byId<HTMLInputElement>(id));
const served = document.body.dataset.served === undefined ? undefined : JSON.parse(document.body.dataset.served) as ServedSources;
const checker = new TaskWorker();
const summary = new SourceSummary();
const data = new Editor(byId('typed'), 'Data', onChange);
const query = new Editor(byId('query'), 'Query', onChange,
  [marks(check), completing(context => complete(context, isAsked => summary.forCompletion(isAsked)))]);
const tabList = new TabList(byId('tabs'), { select: position => select(tabs[position]), rename, close });
const tabs: Tab[] = [];
const closedTabs: Tab[] = [];
let tab: Tab;
let checking: Promise<unknown> = Promise.resolve();

/** The source of the current tab, or a message that says what is still missing. */
function currentSource(): Source | string {
  const { source, data: text, address: typedAddress } = tab.state;
  switch (source) {
    case 'typed':
      return { kind: 'typed', text };
    case 'file':
      return tab.file ? { kind: 'file', file: tab.file } : 'Pick a file first.';
    case 'endpoint':
      return /^https?:\/\//iu.test(typedAddress.trim()) ?
        { kind: 'endpoint', address: typedAddress.trim() } :
        'Give an address that starts with https:// or http://.';
    default:
      return { kind: 'server', isLocal: served!.isLocal, prefixes: served!.prefixes };
  }
}

function onChange(): void {
  Object.assign(tab.state, { query: query.text, source: kind.value, data: data.text, address: address.value });
  tab.file = picker.files?.[0];
  [...kind.options].forEach(({ value }) => byId(value).hidden = value !== kind.value);
  // An endpoint decides for itself what its default graph is, and so does a program that was started with the union.
  const isForced = kind.value === 'server' && served!.isUnion;
  union.disabled = kind.value === 'endpoint' || isForced;
  union.checked = isForced || (!union.disabled && tab.state.union === 'true');
  example.value = [...EXAMPLES].find(([, each]) => each.query === query.text)?.[0] ?? '';
  const source = currentSource();
  summary.show(typeof source === 'string' ? undefined : source);
  byId('unsaved').hidden = saveTabs({ tabs: tabs.map(({ state }) => state), current: tabs.indexOf(tab) });
}

function drawTabs(): void {
  tabList.draw(tabs.map(({ state }) => state.name), tabs.indexOf(tab));
  byId<HTMLButtonElement>('close-tab').disabled = tabs.length === 1;
  byId('reopen-tab').hidden = closedTabs.length === 0;
}

function select(chosen: Tab): void {
  if (tab) {
    tab.output.detach();
    tab.editors = { query: query.state, data: data.state };
  }
  tab = chosen;
  const files = new DataTransfer();
  if (tab.file) {
    files.items.add(tab.file);
  }
  [kind.value, address.value, picker.files] = [tab.state.source, tab.state.address, files.files];
  data.state = tab.editors?.data ?? data.newState(tab.state.data);
  query.state = tab.editors?.query ?? query.newState(tab.state.query);
  tab.output.attach();
  drawTabs();
  onChange();
}

/** Adds a tab. What `state` lacks is taken from `base`, and so is a source that this page does not have. */
function addTab(state: Partial<State>, base: Omit<State, 'name' | 'id'>): Tab {
  let number = 1;
  while (tabs.some(other => other.state.name === `Query ${number}`)) {
    number++;
  }
  const source = [...kind.options].some(({ value }) => value === state.source) ? state.source! : base.source;
  const id = state.id ?? crypto.getRandomValues(new Uint32Array(1)).join();
  const added = { state: { ...base, ...state, source, id, name: state.name || `Query ${number}` }, output: new Output() };
  tabs.push(added);
  return added;
}

function rename(position: number, name: string): void {
  tabs[position].state.name = name;
  drawTabs();
  onChange();
}

function close(position: number): void {
  if (tabs.length > 1) {
    const [closed] = tabs.splice(position, 1);
    closed.output.dispose();
    closedTabs.push(closed);
    select(closed === tab ? tabs[Math.min(position, tabs.length - 1)] : tab);
  }
}

/**
 * Finds the errors and warnings in a query. Each check waits for the one before it, because interrupting that one would terminate the
 * worker, which would then have to load the engine again.
 */
async function check(text: string): Promise<Analysis> {
  let analysis: Analysis = { findings: [], visible: [] };
  const source = currentSource();
  const task: Task = { action: 'check', query: text, source: typeof source === 'string' ? { kind: 'typed', text: '' } : source, isUnion: false };
  checking = checking.then(() => checker.perform(task, (report) => {
    analysis = report.type === 'analysis' ? report.analysis : analysis;
  }));
  await checking;
  return analysis;
}

async function run(): Promise<void> {
  const [source, started] = [currentSource(), tab];
  if (typeof source === 'string') {
    tab.output.showStatus(source, 'failed');
  } else if (await tab.output.run({ query: query.text, source, isUnion: union.checked }) && tab === started) {
    const now = currentSource();
    // The user has chosen to contact this source, so it may be asked for its classes and properties too.
    if (typeof now !== 'string' && JSON.stringify(now) === JSON.stringify(source)) {
      void summary.load();
    }
  }
}

/** Whether the current tab has any text that no example has. */
function hasOwnText(): boolean {
  const examples = [...EXAMPLES.values()];
  return (['query', 'data', 'address'] as const).some(part => tab.state[part] && !examples.some(each => each[part] === tab.state[part]));
}

/** An example gets a new tab, unless it would only replace another. One on typed data runs at once, and one for an endpoint waits. */
function loadExample({ source, ...state }: Partial<State>): void {
  if (hasOwnText()) {
    select(addTab({}, { query: '', source: 'typed', data: '', address: '', union: '' }));
  }
  [kind.value, address.value, tab.state.union] = [source!, state.address ?? address.value, ''];
  data.text = state.data ?? data.text;
  query.text = state.query!;
  if (source === 'typed') {
    void run();
  } else {
    tab.output.invite();
  }
}

/** Opens a link in a tab of its own, so that it overwrites nothing. Its query is never run unasked, since it may be someone else's. */
function followLink(base: Omit<State, 'name' | 'id'>): boolean {
  const state = stateInLink();
  if (state.query !== undefined) {
    const same = tabs.find(other => Object.entries({ union: '', ...state }).every(([name, value]) => other.state[name as keyof State] === value));
    select(same ?? addTab(state, { ...base, union: '' }));
    // The link is removed from the address bar, so that a reload brings back the user's edits and not the link's query.
    history.replaceState(null, '', location.pathname);
  }
  return state.query !== undefined;
}

async function share(): Promise<void> {
  const link = linkTo(tab.state);
  try {
    await navigator.clipboard.writeText(link);
    tab.output.showStatus(kind.value === 'file' ? 'The link is copied. It does not hold the file.' : 'The link is copied.', 'done');
  } catch {
    tab.output.showStatus(link, 'done');
  }
}

function onDrag(event: DragEvent): void {
  if (event.dataTransfer?.types.includes('Files')) {
    event.preventDefault();
    document.body.classList.toggle('dropping', event.type === 'dragover');
    if (event.type === 'drop') {
      [picker.files, kind.value] = [event.dataTransfer.files, 'file'];
      onChange();
      tab.output.invite();
    }
  }
}

function connectControls(): void {
  example.append(...[...EXAMPLES.keys()].map(title => new Option(title)));
  example.onchange = (): unknown => example.value && loadExample(EXAMPLES.get(example.value)!);
  kind.onchange = address.oninput = picker.onchange = onChange;
  union.onchange = (): void => {
    tab.state.union = union.checked ? 'true' : '';
    onChange();
  };
  byId('run').onclick = run;
  byId('stop').onclick = (): void => tab.output.stop();
  byId('share').onclick = share;
  byId('new-tab').onclick = (): void => {
    const prefixLines = tab.state.query.match(/^PREFIX\s.*\n/gimu)?.join('') ?? '';
    select(Object.assign(addTab({ query: `${prefixLines}SELECT * {\n  ?s ?p ?o\n} LIMIT 100` }, tab.state), { file: tab.file }));
    query.focus();
  };
  byId('close-tab').onclick = (): void => {
    close(tabs.indexOf(tab));
    byId('reopen-tab').focus();
  };
  byId('reopen-tab').onclick = (): void => {
    tabs.push({ ...closedTabs.pop()!, output: new Output() });
    select(tabs.at(-1)!);
    query.focus();
  };
  document.ondragover = document.ondragleave = document.ondrop = onDrag;
  document.onkeydown = (event): void => void (event.key === 'Enter' && (event.ctrlKey || event.metaKey) && run());
  addEventListener('hashchange', () => followLink(tab.state));
}

function connectResizers(): void {
  const [panes, left] = [byId('panes'), byId('query-pane')];
  makeResizer(byId('pane-width'), {
    label: 'Width of the query',
    axis: 'x',
    size: () => left.offsetWidth,
    resize: size => panes.style.setProperty('--query-width', `${100 * size / panes.clientWidth}%`),
    min: 280,
    max: () => panes.clientWidth - 280,
  });
  makeResizer(byId('pane-height'), {
    label: 'Height of the editors',
    axis: 'y',
    size: () => byId('query').offsetHeight,
    resize: size => panes.style.setProperty('--editor-height', `${size}px`),
    min: 80,
    max: () => 2_000,
  });
}

function start(): void {
  if (served) {
    byId('served').append(...served.names.map(name => element('li', {}, printable(name))));
  } else {
    byId('server').remove();
    kind.options[0].remove();
  }
  connectControls();
  connectResizers();
  const [first] = EXAMPLES.values();
  const onServer = served && { source: 'server', query: 'SELECT * {\n  ?s ?p ?o\n} LIMIT 100' };
  const defaults = { query: '', source: 'typed', data: '', address: '', union: '', ...first, ...onServer };
  const saved = savedTabs();
  saved?.tabs.forEach(state => addTab(state, defaults));
  if (!followLink(tabs[saved?.current ?? 0]?.state ?? defaults)) {
    select(saved ? tabs[saved.current] : addTab({}, defaults));
    if (!saved && !served) {
      void run();
    }
  }
}

start();
