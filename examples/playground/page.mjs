import { parse, QueryEngine, toSse } from '@comunica-lateral/query-sparql-lateral';
import { termToString } from 'rdf-string-ttl';
import books from '../books.ttl';
import { EXAMPLES } from './examples.mjs';

const MAX_ROWS = 1_000;
const baseIRI = 'http://example.org/';
const engine = new QueryEngine();
const [example, data, query, message, warning, results, algebra] =
  ['example', 'data', 'query', 'message', 'warning', 'results', 'algebra'].map(id => document.getElementById(id));

const ignore = () => undefined;
let running = new AbortController();

/** Data reaches the page through `textContent` only, so it is never read as markup. */
function addRow(tag, texts) {
  results.insertRow().append(...texts.map(textContent => Object.assign(document.createElement(tag), { textContent })));
}

function show(term) {
  return term?.termType === 'Literal' && !term.language ? term.value : term ? termToString(term) : '';
}

/** Any kind of result as a table. */
async function tableOf(result) {
  if (result.resultType === 'boolean') {
    return { head: ['answer'], rows: [[String(await result.execute())]] };
  }
  if (result.resultType === 'quads') {
    const head = ['subject', 'predicate', 'object'];
    return { head, rows: (await result.execute()).map(quad => head.map(position => show(quad[position]))) };
  }
  if (result.resultType !== 'bindings') {
    throw new Error('The playground runs queries, not updates.');
  }
  const { variables } = await result.metadata();
  const rows = (await result.execute()).map(row => variables.map(variable => show(row.get(variable))));
  return { head: variables.map(({ value }) => `?${value}`), rows };
}

async function evaluate(signal) {
  algebra.textContent = toSse(parse(query.value, { baseIRI }));
  const warn = text => signal.aborted || warning.append(text);
  const log = { trace: ignore, debug: ignore, info: ignore, warn, error: warn, fatal: warn, flush: ignore };
  const sources = [{ type: 'serialized', value: data.value, mediaType: 'application/trig', baseIRI }];
  const { head, rows } = await tableOf(await engine.query(query.value, { sources, baseIRI, log }));
  signal.addEventListener('abort', () => rows.destroy?.());
  signal.throwIfAborted();
  addRow('th', head);
  let count = 0;
  for await (const row of rows) {
    signal.throwIfAborted();
    if (++count > MAX_ROWS) {
      return `The first ${MAX_ROWS} rows`;
    }
    addRow('td', row);
  }
  return count === 1 ? '1 row' : `${count} rows`;
}

async function run() {
  running.abort();
  const { signal } = running = new AbortController();
  [results, warning, algebra].forEach(element => element.replaceChildren());
  Object.assign(message, { textContent: 'Running…', className: 'running' });
  const outcome = await evaluate(signal).then(
    textContent => ({ textContent, className: 'done' }),
    error => ({ textContent: error.message, className: 'failed' }),
  );
  if (!signal.aborted) {
    Object.assign(message, outcome);
  }
}

function runExample() {
  query.value = EXAMPLES[example.value];
  return run();
}

example.append(...Object.keys(EXAMPLES).map(name => new Option(name)));
example.addEventListener('change', runExample);
document.getElementById('run').addEventListener('click', run);
document.addEventListener('keydown', event => event.key === 'Enter' && (event.ctrlKey || event.metaKey) && run());
data.value = books;
runExample();
