// Times several engines on the same workloads, each in a process of its own (contestant.js), and checks that their rows agree.
const { fork } = require('node:child_process');
const { once } = require('node:events');
const path = require('node:path');
const { median } = require('./measure');

function start(name, scale) {
  const child = fork(path.join(__dirname, 'contestant.js'), [name, scale], { execArgv: ['--max-old-space-size=12000'] });
  child.on('exit', (code) => {
    if (code) {
      throw new Error(`${name} failed`);
    }
  });
  return {
    stop: () => child.disconnect(),
    ask: async message => child.send(message) && (await once(child, 'message'))[0],
  };
}

/**
 * Throws if an engine's rows differ from those of the reference engine, or if there are none. Engines outside Node report only how many
 * rows they have, and a difference in that number is printed but does not stop the benchmark.
 */
function assertEqualRows(workload, [name, result], [peerName, peer]) {
  const message = `${workload.name}: ${name} gave ${result.rows} rows and ${peerName} ${peer.rows}, and they are not the same`;
  if (result.digest && (result.digest !== peer.digest || result.rows === 0)) {
    throw new Error(message);
  }
  if (result.rows !== peer.rows) {
    console.error(message);
  }
}

/**
 * For each workload, the median milliseconds of each entry. An entry is `[contestant, scale of its data]`. Entries take turns, so that
 * noise hits them alike. If an entry's first run takes more than `slow` milliseconds, that time is used and the run is not repeated.
 */
async function contest(entries, workloads, { rounds = 7, slow = 3_000 } = {}) {
  const contestants = entries.map(([name, scale = 1]) => start(name, scale));
  const table = [];
  for (const workload of workloads) {
    const checks = [];
    for (const [column, contestant] of contestants.entries()) {
      checks.push(await contestant.ask({ workload, isFirst: true }));
      const peer = entries.findIndex(([, scale]) => scale === entries[column][1]);
      assertEqualRows(workload, [entries[column][0], checks[column]], [entries[peer][0], checks[peer]]);
    }
    const times = checks.map(({ time }) => time > slow ? [time] : []);
    for (let round = 0; round < rounds; round++) {
      for (const [column, contestant] of contestants.entries()) {
        if (checks[column].time <= slow) {
          times[column].push((await contestant.ask({ workload })).time);
        }
      }
    }
    table.push(times.map(median));
  }
  contestants.forEach(contestant => contestant.stop());
  return table;
}

module.exports = { contest };
