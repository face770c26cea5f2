const { fork } = require('node:child_process');
const { once } = require('node:events');
const path = require('node:path');
const { geometricMean, median, printTable } = require('./measure');
const { WORKLOADS } = require('./workloads');

async function start(name, authors) {
  const child = fork(path.join(__dirname, 'contestant.js'), [name, authors], { execArgv: ['--max-old-space-size=12000'] });
  child.on('exit', (code) => {
    if (code) {
      throw new Error(`${name} failed`);
    }
  });
  await once(child, 'message');
  return {
    stop: () => child.kill(),
    ask: async message => child.send(message) && (await once(child, 'message'))[0],
  };
}

/**
 * The median milliseconds of each entry for each workload. Entries take turns, so that noise hits them alike.
 * What takes longer than `slow` for its first run is not run again.
 */
async function measure(entries, workloads, { rounds, slow = Infinity }) {
  const contestants = await Promise.all(entries.map(([name, authors]) => start(name, authors)));
  const table = [];
  for (const workload of workloads) {
    const position = WORKLOADS.indexOf(workload);
    const checks = [];
    for (const [column, contestant] of contestants.entries()) {
      checks.push(await contestant.ask({ position, check: true }));
      const peer = entries.findIndex(([, authors]) => authors === entries[column][1]);
      if (checks[column].digest !== checks[peer].digest) {
        throw new Error(`${workload.name}: ${entries[column][0]} gave ${checks[column].digest}, ${entries[peer][0]} ${checks[peer].digest}`);
      }
    }
    const times = checks.map(({ time }) => time > slow ? [time] : []);
    for (let round = 0; round < rounds; round++) {
      for (const [column, contestant] of contestants.entries()) {
        if (checks[column].time <= slow) {
          times[column].push((await contestant.ask({ position })).time);
        }
      }
    }
    table.push(times.map(median));
  }
  contestants.forEach(contestant => contestant.stop());
  return table;
}

async function local(names = ['Oxigraph', 'rdf-stores', 'N3.Store', 'file', 'Comunica 4', 'general path', 'by hand']) {
  const table = await measure(names.map(name => [name, 10_000]), WORKLOADS, { rounds: 7, slow: 4_000 });
  const ratios = table.map(([oxigraph, ...others]) => others.map(time => time / oxigraph));
  console.log('Time over Oxigraph\'s, at 10,000 left rows\n');
  printTable(['Workload', 'Oxigraph, ms', ...names.slice(1)], [
    ...WORKLOADS.map(({ name }, row) => [name, table[row][0], ...ratios[row]]),
    ['**geometric mean**', '', ...names.slice(1).map((_, column) => geometricMean(ratios.map(row => row[column])))],
  ]);
  return WORKLOADS.map(({ name }, row) => [name, ratios[row][0]]);
}

async function scaling() {
  const workloads = WORKLOADS.filter(({ isReal }) => !isReal);
  const entries = [['rdf-stores', 5_000], ['rdf-stores', 50_000], ['by hand', 5_000], ['by hand', 50_000]];
  const table = await measure(entries, workloads, { rounds: 3 });
  console.log('Time for 50,000 authors over time for 5,000\n');
  printTable(['Workload', 'rdf-stores', 'by hand'], workloads.map(({ name }, row) =>
    [name, table[row][1] / table[row][0], table[row][3] / table[row][2]]));
}

module.exports = { local, scaling };
