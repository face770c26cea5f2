// Streams a million left rows that are never all in memory, and reports the live heap. run.js starts it with a small heap limit.
const { empty, range, single } = require('asynciterator');
const { ENGINES } = require('../test/support/engines');
const { PREFIX, storeOf } = require('../test/support/rows');
const { DF, ex, integer, library } = require('./data');
const { printTable } = require('./measure');

const ROWS = 1_000_000;
const AUTHORS = 1_000;
/** Each left row has its own cut-off, so the cache fills and keeps turning over. */
const QUERY = `SELECT * { ?event :about ?author LATERAL { ?event :cutoff ?cutoff } LATERAL {
  SELECT ?author ?cutoff (COUNT(?book) AS ?earlier) { OPTIONAL { ?book :by ?author ; :score ?score FILTER(?score < ?cutoff) } }
  GROUP BY ?author ?cutoff } }`;

const isOfEvents = predicate => predicate.equals(ex('about')) || predicate.equals(ex('cutoff'));

/** An RDF/JS source that makes its quads when they are read. The host answers its leaves, with a lookup for each left row. */
const events = {
  countQuads: (subject, predicate) => isOfEvents(predicate) ? subject ? 1 : ROWS : 0,
  match(subject, predicate) {
    const only = Number(subject?.value.split('event')[1]);
    const numbers = !isOfEvents(predicate) ? empty() : subject ? single(only) : range(0, ROWS - 1);
    return numbers.map(number =>
      DF.quad(ex(`event${number}`), predicate, predicate.equals(ex('about')) ? ex(`author${number % AUTHORS}`) : integer(number)));
  },
};

function liveMegabytes() {
  globalThis.gc();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

async function main() {
  const books = storeOf(library(AUTHORS).filter(({ predicate }) => !predicate.equals(ex('cutoff'))));
  const samples = [];
  let rows = 0;
  for await (const row of await ENGINES['Comunica 5']().queryBindings(PREFIX + QUERY, { sources: [events, books] })) {
    rows += Number(row.has('earlier'));
    if (rows % (ROWS / 5) === 0) {
      samples.push([rows.toLocaleString('en-US'), liveMegabytes()]);
    }
  }
  if (rows !== ROWS) {
    throw new Error(`${ROWS} left rows gave ${rows} results`);
  }
  console.log('Streamed left rows, under --max-old-space-size=256\n');
  printTable(['Rows', ...samples.map(([count]) => count)], [['Live heap, MB', ...samples.map(([, heap]) => heap)]]);
}

main();
