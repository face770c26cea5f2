// Times a query on a file of a million triples, from the start of a process to its last row, and measures peak memory.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const N3 = require('n3');
const { PREFIX } = require('../test/support/rows');
const { library } = require('./data');
const { median, printTable } = require('./measure');
const { WORKLOADS } = require('./workloads');

const TRIPLES = 1_000_000;
const REPORT_PEAK = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';
const OXIGRAPH = `const store = new (require('oxigraph').Store)();
  store.load(fs.readFileSync(process.argv[1], 'utf8'), { format: 'application/n-triples' });
  process.stdout.write(store.query(process.argv[2], { results_format: 'text/csv' }));`;

function run(args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_PEAK, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (status !== 0) {
    throw new Error(stderr);
  }
  return { seconds: (performance.now() - start) / 1_000, megabytes: Number(stderr) / 1_024, rows: stdout.trim().split('\r\n').sort().join() };
}

function loading() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lateral-'));
  const file = path.join(folder, 'data.nt');
  const query = PREFIX + WORKLOADS[1].query.replace('*', '?author ?book ?score');
  const runs = [[], []];
  try {
    fs.writeFileSync(file, new N3.Writer({ format: 'N-Triples' }).quadsToString(library(25_000).slice(0, TRIPLES)));
    for (let round = 0; round < 3; round++) {
      runs[0].push(run(['-e', OXIGRAPH, file, query]));
      runs[1].push(run([path.join(__dirname, '../packages/query-sparql-lateral/bin/query.js'), file, query, '-t', 'text/csv']));
    }
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
  if (runs[0][0].rows !== runs[1][0].rows) {
    throw new Error('The rows differ from Oxigraph\'s.');
  }
  console.log(`A million triples, whole process: ${WORKLOADS[1].name}\n`);
  printTable(['', 'Oxigraph', 'Our CLI', 'Ratio'], [['seconds', 'Seconds'], ['megabytes', 'Peak memory, MB']].map(([field, name]) => {
    const [theirs, ours] = runs.map(results => median(results.map(result => result[field])));
    return [name, theirs, ours, ours / theirs];
  }));
}

module.exports = { loading };
