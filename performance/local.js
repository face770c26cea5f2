// The benchmarks on data in memory: the parts `local`, `ranges`, `questions`, `cliffs` and `scaling`.
const { contest } = require('./contest');
const { geometricMean, printTable } = require('./measure');
const { availablePeers } = require('./peers');
const { QUESTIONS } = require('./questions');
const { CLIFFS, JOINS, RANGES } = require('./shapes');
const { WORKLOADS } = require('./workloads');

/**
 * Prints each contestant's time divided by the first contestant's, and returns those ratios for the second contestant. `only` is a
 * comma-separated list that replaces the contestants after the first.
 */
async function compare(title, [base, ...all], workloads, { only }) {
  const names = only ? only.split(',') : all.flatMap(name => name === 'peers' ? availablePeers() : name);
  const table = await contest([base, ...names].map(name => [name]), workloads);
  const ratios = table.map(([first, ...others]) => others.map(time => time / first));
  const counted = ratios.filter((_, row) => !workloads[row].isApart);
  console.log(`${title}\n`);
  printTable(['Workload', `${base}, ms`, ...names], [
    ...workloads.map(({ name, isApart }, row) => [isApart ? `(${name})` : name, table[row][0], ...ratios[row]]),
    ['**geometric mean**', '', ...names.map((_, column) => geometricMean(counted.map(row => row[column])))],
  ]);
  return workloads.map(({ name }, row) => [name, ratios[row][0]]);
}

const SOME = ['Oxigraph', 'rdf-stores', 'N3.Store', 'file', 'peers'];

const local = options => compare('Time over Oxigraph\'s, at 10,000 left rows',
  ['Oxigraph', 'rdf-stores', 'N3.Store', 'file', 'Comunica 4', 'general path', 'by hand', 'peers'], WORKLOADS, options);
const ranges = options => compare('Ranges: time over Oxigraph\'s, at 1,000 left rows', SOME, RANGES, options);
const questions = options => compare('Published vocabularies: time over Oxigraph\'s', SOME, QUESTIONS, options);

async function cliffs(options) {
  await compare('Hard shapes: time over Oxigraph\'s, at 1,000 left rows', SOME, CLIFFS, options);
  const rows = [];
  for (const { orders, ...workload } of CLIFFS.filter(each => each.orders)) {
    // The first time through warms the engine up.
    const variants = orders.map(query => ({ ...workload, query, repeat: 5 }));
    const times = (await contest([['rdf-stores']], [...variants, ...variants])).slice(orders.length).flat();
    rows.push([workload.name, String(orders.length), Math.max(...times) / Math.min(...times)]);
  }
  console.log('Each order of the patterns\n');
  printTable(['Workload', 'Orders', 'Slowest over fastest'], rows);
}

async function scaling() {
  const rows = [];
  for (const [workloads, scale] of [[WORKLOADS.filter(({ data }) => data === 'library'), 0.5], [[...CLIFFS, ...RANGES, ...JOINS], 1]]) {
    const table = await contest([['rdf-stores', scale], ['rdf-stores', 10 * scale]], workloads, { rounds: 5, slow: Infinity });
    rows.push(...workloads.map(({ name }, row) => [name, table[row][1] / table[row][0]]));
  }
  console.log('Time on ten times the data: 50,000 authors over 5,000, and 10,000 users over 1,000\n');
  printTable(['Workload', 'rdf-stores'], rows);
}

module.exports = { cliffs, local, questions, ranges, scaling };
