// Checks that the plugin does not slow down queries without LATERAL.
const { STOCK, withPluginAlone } = require('../test/support/engines');
const { bag, storeOf, toRow } = require('../test/support/rows');
const { library } = require('./data');
const { printTable, race, viaEngine } = require('./measure');

const QUERIES = [
  { name: 'one lookup', repeat: 20, query: 'SELECT * { :author7 :label ?label }' },
  { name: 'a join', repeat: 1, query: 'SELECT * { ?author a :Author . ?book :by ?author }' },
  { name: 'filter and sort', repeat: 1, query: 'SELECT * { ?author :cutoff ?cutoff FILTER(?cutoff > 500000) } ORDER BY ?cutoff' },
];

/** What the plugin costs a query that has no LATERAL. A second stock engine shows how much of that is noise. */
async function stock() {
  const context = { sources: [storeOf(library(500))] };
  const engines = [STOCK['Comunica 5'], withPluginAlone, STOCK['Comunica 5']].map(create => viaEngine(create(), context));
  const rows = [];
  for (const workload of QUERIES) {
    const [expected, actual] = await Promise.all(engines.map(async run => bag((await run(workload)).map(toRow)).join('\n')));
    if (actual !== expected) {
      throw new Error(`${workload.name}: the results differ from stock Comunica's`);
    }
    const [base, ours, again] = await race(engines.map(run => () => run(workload)), { rounds: 101, repeat: workload.repeat });
    rows.push([workload.name, base, ours / base, again / base]);
  }
  console.log('Without LATERAL: time over stock Comunica\'s\n');
  printTable(['Query', 'Stock, ms', 'With the plugin', 'Stock again'], rows);
}

module.exports = { stock };
