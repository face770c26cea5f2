import { prefixesIn } from '@comunica-lateral/files-lateral/lib/format';
import { byId } from './dom';
import { Editor, queryTools } from './editor';
import { EXAMPLES } from './examples';
import { Helper } from './helper';
import type { Finding, Source } from './messages';
import { Output, say } from './output';
import { fromLink, linkTo, recall, remember, type State } from './state';

const [example, kind] = ['example', 'source'].map(id => byId<HTMLSelectElement>(id));
const [picker, address] = ['picker', 'address'].map(id => byId<HTMLInputElement>(id));
const isServed = 'served' in document.body.dataset;
const output = new Output();
const checker = new Helper();
const data = new Editor(byId('typed'), 'Data', onChange);
const query = new Editor(byId('query'), 'Query', onChange, queryTools(check, () => prefixesIn(data.text)));
let checking: Promise<unknown> = Promise.resolve();

function currentState(): State {
  return { query: query.text, source: kind.value, data: data.text, address: address.value };
}

/** A string says what is missing. */
function currentSource(): Source | string {
  const file = picker.files?.[0];
  switch (kind.value) {
    case 'typed':
      return { kind: 'typed', text: data.text };
    case 'file':
      return file ? { kind: 'file', file } : 'Pick a file first.';
    case 'endpoint':
      return /^https?:\/\//iu.test(address.value.trim()) ? { kind: 'endpoint', address: address.value.trim() } : 'Give an address that starts with https:// or http://.';
    default:
      return { kind: 'server' };
  }
}

function onChange(): void {
  [...kind.options].forEach(({ value }) => byId(value).hidden = value !== kind.value);
  example.value = [...EXAMPLES].find(([, each]) => each.query === query.text)?.[0] ?? '';
  remember(currentState());
}

function load(state: Partial<State>): void {
  kind.value = [...kind.options].some(({ value }) => value === state.source) ? state.source! : kind.value;
  address.value = state.address ?? address.value;
  data.text = state.data ?? data.text;
  query.text = state.query ?? query.text;
  onChange();
}

/** Checks take turns, since ending a worker would mean loading the engine again. */
async function check(text: string): Promise<Finding[]> {
  let findings: Finding[] = [];
  const source = currentSource();
  await (checking = checking.then(() => checker.perform({ action: 'check', query: text, source: typeof source === 'string' ? { kind: 'server' } : source },
    report => findings = report.type === 'findings' ? report.findings : findings)));
  return findings;
}

function run(): void {
  const source = currentSource();
  if (typeof source === 'string') {
    say(source, 'failed');
  } else {
    void output.run({ query: query.text, source });
  }
}

/** Someone else's query is not run unasked, and nor is one that goes to an endpoint. */
function offer(state: Partial<State>, mayRun: boolean): void {
  load(state);
  if (mayRun && kind.value === 'typed') {
    run();
  } else {
    say('Press Run, or Ctrl+Enter.', 'done');
  }
}

function followLink(): void {
  if (fromLink().query !== undefined) {
    offer(fromLink(), false);
    // A reload must bring back the edits, and not the link.
    history.replaceState(null, '', location.pathname);
  }
}

async function share(): Promise<void> {
  const link = linkTo(currentState());
  try {
    await navigator.clipboard.writeText(link);
    say(kind.value === 'file' ? 'The link is copied. It does not hold the file.' : 'The link is copied.', 'done');
  } catch {
    say(link, 'done');
  }
}

function onDrag(event: DragEvent): void {
  if (event.dataTransfer?.types.includes('Files')) {
    event.preventDefault();
    document.body.classList.toggle('dropping', event.type === 'dragover');
    if (event.type === 'drop') {
      picker.files = event.dataTransfer.files;
      offer({ source: 'file' }, false);
    }
  }
}

if (!isServed) {
  byId('server').remove();
  kind.options[0].remove();
}
example.append(...[...EXAMPLES.keys()].map(title => new Option(title)));
example.onchange = (): unknown => example.value && offer(EXAMPLES.get(example.value)!, true);
kind.onchange = address.oninput = onChange;
byId('run').onclick = run;
byId('share').onclick = share;
document.ondragover = document.ondragleave = document.ondrop = onDrag;
document.onkeydown = (event): void => void (event.key === 'Enter' && (event.ctrlKey || event.metaKey) && run());
addEventListener('hashchange', followLink);

const [first] = EXAMPLES.values();
const recalled = recall();
const usual = isServed ? { ...first, source: 'server', query: 'SELECT * {\n  ?s ?p ?o\n} LIMIT 100' } : first;
offer({ ...usual, ...recalled }, recalled.query === undefined && fromLink().query === undefined);
followLink();
