// The entry point of the workbench's page: it connects the editors, the choice of source and the buttons.
import { prefixesIn } from '@comunica-lateral/files-lateral/lib/format';
import { byId } from './dom';
import { Editor, queryTools } from './editor';
import { EXAMPLES } from './examples';
import type { Finding, Source, Task } from './messages';
import { Output, showStatus } from './output';
import { linkTo, savedState, saveState, type State, stateInLink } from './state';
import { TaskWorker } from './task-worker';

const [example, kind] = ['example', 'source'].map(id => byId<HTMLSelectElement>(id));
const [picker, address] = ['picker', 'address'].map(id => byId<HTMLInputElement>(id));
const isServed = 'served' in document.body.dataset;
const output = new Output();
const checker = new TaskWorker();
const data = new Editor(byId('typed'), 'Data', onChange);
const query = new Editor(byId('query'), 'Query', onChange, queryTools(check, () => prefixesIn(data.text)));
let checking: Promise<unknown> = Promise.resolve();

function currentState(): State {
  return { query: query.text, source: kind.value, data: data.text, address: address.value };
}

/** The source that the user has chosen, or a message that says what is still missing. */
function currentSource(): Source | string {
  const file = picker.files?.[0];
  switch (kind.value) {
    case 'typed':
      return { kind: 'typed', text: data.text };
    case 'file':
      return file ? { kind: 'file', file } : 'Pick a file first.';
    case 'endpoint':
      return /^https?:\/\//iu.test(address.value.trim()) ?
        { kind: 'endpoint', address: address.value.trim() } :
        'Give an address that starts with https:// or http://.';
    default:
      return { kind: 'server' };
  }
}

function onChange(): void {
  [...kind.options].forEach(({ value }) => byId(value).hidden = value !== kind.value);
  example.value = [...EXAMPLES].find(([, each]) => each.query === query.text)?.[0] ?? '';
  saveState(currentState());
}

function load(state: Partial<State>): void {
  kind.value = [...kind.options].some(({ value }) => value === state.source) ? state.source! : kind.value;
  address.value = state.address ?? address.value;
  data.text = state.data ?? data.text;
  query.text = state.query ?? query.text;
  onChange();
}

/**
 * Finds the errors and warnings in a query. Each check waits for the one before it, because interrupting that one would terminate the
 * worker, which would then have to load the engine again.
 */
async function check(text: string): Promise<Finding[]> {
  let findings: Finding[] = [];
  const source = currentSource();
  const task: Task = { action: 'check', query: text, source: typeof source === 'string' ? { kind: 'server' } : source };
  checking = checking.then(() => checker.perform(task, (report) => {
    if (report.type === 'findings') {
      findings = report.findings;
    }
  }));
  await checking;
  return findings;
}

function run(): void {
  const source = currentSource();
  if (typeof source === 'string') {
    showStatus(source, 'failed');
  } else {
    void output.run({ query: query.text, source });
  }
}

/**
 * Loads a state into the page, and either runs its query or invites the user to. A query from someone else's link is never run unasked
 * (`mayRun` is false), and nor is one whose source is anything but typed data.
 */
function loadAndOffer(state: Partial<State>, mayRun: boolean): void {
  load(state);
  if (mayRun && kind.value === 'typed') {
    run();
  } else {
    showStatus('Press Run, or Ctrl+Enter.', 'done');
  }
}

function followLink(): void {
  if (stateInLink().query !== undefined) {
    loadAndOffer(stateInLink(), false);
    // The link is removed from the address bar, so that a reload brings back the user's edits and not the link's query.
    history.replaceState(null, '', location.pathname);
  }
}

async function share(): Promise<void> {
  const link = linkTo(currentState());
  try {
    await navigator.clipboard.writeText(link);
    showStatus(kind.value === 'file' ? 'The link is copied. It does not hold the file.' : 'The link is copied.', 'done');
  } catch {
    showStatus(link, 'done');
  }
}

function onDrag(event: DragEvent): void {
  if (event.dataTransfer?.types.includes('Files')) {
    event.preventDefault();
    document.body.classList.toggle('dropping', event.type === 'dragover');
    if (event.type === 'drop') {
      picker.files = event.dataTransfer.files;
      loadAndOffer({ source: 'file' }, false);
    }
  }
}

if (!isServed) {
  byId('server').remove();
  kind.options[0].remove();
}
example.append(...[...EXAMPLES.keys()].map(title => new Option(title)));
example.onchange = (): unknown => example.value && loadAndOffer(EXAMPLES.get(example.value)!, true);
kind.onchange = address.oninput = onChange;
byId('run').onclick = run;
byId('share').onclick = share;
document.ondragover = document.ondragleave = document.ondrop = onDrag;
document.onkeydown = (event): void => void (event.key === 'Enter' && (event.ctrlKey || event.metaKey) && run());
addEventListener('hashchange', followLink);

const [first] = EXAMPLES.values();
const saved = savedState();
const defaults = isServed ? { ...first, source: 'server', query: 'SELECT * {\n  ?s ?p ?o\n} LIMIT 100' } : first;
loadAndOffer({ ...defaults, ...saved }, saved.query === undefined && stateInLink().query === undefined);
followLink();
