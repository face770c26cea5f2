// One engine on one kind of source, for ordinary.js. It has a process of its own, which can be ended if a query takes too long.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const oxigraph = require('oxigraph');
const { ENGINES, STOCK } = require('../test/support/engines');
const { bag, PREFIX, storeOf, toRow } = require('../test/support/rows');
const { withOnlyMatch } = require('../test/support/sources');
const { delivered } = require('./measure');
const { ordinaryData } = require('./ordinary-queries');

const [name, kind, ...addresses] = process.argv.slice(2);
const asRow = ({ subject, predicate, object }) => new Map(Object.entries({ subject, predicate, object }));
const rowsOf = result => Array.isArray(result) ? result.map(each => each.subject ? asRow(each) : each) : [new Map([['answer', { value: String(result) }]])];

function atOxigraph() {
  const store = new oxigraph.Store();
  store.load(fs.readFileSync(addresses[0], 'utf8'), { format: 'application/n-quads' });
  return query => store.query(query);
}

function atComunica() {
  const store = /store|match/u.test(kind) && storeOf(ordinaryData(true));
  const sources = store ?
    [kind === 'store' ? store : withOnlyMatch(store)] :
    // Without its type, Comunica would ask an endpoint for its description before each query, which takes longer than most queries do.
    addresses.map(value => kind.includes('endpoint') ? { type: 'sparql', value } : value);
  let engine;
  return async (query, isFirst) => {
    // A new engine knows nothing about a server, as when the query comes from the shell.
    engine = !engine || (isFirst && addresses[0]?.startsWith('http')) ? (name === 'stock' ? STOCK : ENGINES)['Comunica 5']() : engine;
    const result = await (await engine.query(query, { sources })).execute();
    return result.toArray?.() ?? result;
  };
}

const run = name === 'Oxigraph' ? atOxigraph() : atComunica();
process.on('message', async ({ query, isFirst, repeat = 1 }) => {
  const start = performance.now();
  let rows;
  for (let round = 0; round < repeat; round++) {
    rows = delivered(rowsOf(await run(PREFIX + query, isFirst)));
  }
  const time = (performance.now() - start) / repeat;
  const lines = isFirst ? bag(rows.map(row => row.has('answer') ? { answer: row.get('answer').value } : toRow(row))) : [];
  // Stock Comunica repeats the triples of a CONSTRUCT.
  const compared = /^CONSTRUCT/mu.test(query) ? [...new Set(lines)] : lines;
  process.send({ time, rows: compared.length, digest: createHash('sha1').update(compared.join('\n')).digest('hex') });
});
process.on('disconnect', () => process.exit());
