// Fifty clients query the HTTP program for a minute, while others time out, disconnect, block a worker and send large bodies.
// It throws if a well-behaved client gets anything but its full rows, or a reset where a worker is blocked in the middle of its result.
// It prints the program's memory over time, and needs `ps`.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { startProgram } = require('../test/support/programs');
const { PREFIX } = require('../test/support/rows');
const { pause, times } = require('../test/support/sources');

const [CLIENTS, SECONDS, PERIODS, TIMEOUT_SECONDS] = [50, Number(process.env.LATERAL_SECONDS ?? 60), 6, 5];
const DATA = PREFIX + times(200, key => `:k${key} a :Key ; :n ${times(49, n => `${n},`)} 49 .`);
/** The queries of the well-behaved clients, with their numbers of rows. */
const GOOD = [
  ['SELECT * { ?s a :Key LATERAL { SELECT * { ?s :n ?n } ORDER BY DESC(?n) LIMIT 3 } }', 600],
  ['SELECT * { ?s a :Key LATERAL { ?s :n ?n FILTER(?n < 15) } }', 3_000],
  ['SELECT * { :k1 :n ?n }', 50],
];
const ENDLESS = 'SELECT * { ?a :n ?b LATERAL { ?c :n ?d . ?e :n ?f } }';

/** What the other clients do, over and over. Each entry gives what came of it. */
function troublemakers(post, isBlocking) {
  const outcome = response => response.then(each => each.body.pipeTo(new WritableStream()).then(() => each.status))
    .catch(({ name }) => name === 'TimeoutError' ? 'left' : 'broken');
  return {
    'a count without LATERAL': () => outcome(post('SELECT (COUNT(*) AS ?n) { ?a :n ?b . ?c :n ?d . ?e :n ?f }')),
    'an endless result': () => outcome(post(ENDLESS)),
    'leaving in mid-result': () => outcome(post(ENDLESS, AbortSignal.timeout(700))),
    'leaving before a sort ends': () => outcome(post('SELECT * { ?a :n ?b . ?c :n ?d } ORDER BY ?d', AbortSignal.timeout(700))),
    'a body of 60 MB': () => outcome(post(' '.repeat(60e6))),
    ...isBlocking && { 'a regular expression that blocks': () => outcome(post(`ASK { FILTER(REGEX("${'a'.repeat(60)}b", "^(a+)+$")) }`)) },
  };
}

/** The resident memory of a process and its children, in MB, and their number. */
function memoryOf(pid) {
  const sizes = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n')
    .map(line => line.trim().split(/\s+/u).map(Number)).filter(([own, parent]) => own === pid || parent === pid).map(([, , size]) => size);
  return { megabytes: Math.round(sizes.reduce((sum, size) => sum + size) / 1_024), workers: sizes.length - 1 };
}

async function runCrowd(file, isBlocking) {
  const server = await startProgram(file, '--timeout', TIMEOUT_SECONDS);
  const headers = { 'content-type': 'application/sparql-query', 'accept': 'text/csv, */*' };
  const post = (query, signal) => fetch(server.url, { method: 'POST', headers, body: PREFIX + query, signal });
  const [start, latencies, faults, outcomes, samples] = [Date.now(), [], [], {}, Array.from({ length: PERIODS }, () => [])];
  const progress = () => (Date.now() - start) / (1_000 * SECONDS);
  async function repeat(step, wait = 0) {
    while (progress() < 1) {
      await step();
      await pause(wait);
    }
  }
  await Promise.all([
    ...Array.from({ length: CLIENTS }, (_, client) => repeat(async () => {
      const [[query, rows], sent] = [GOOD[client % GOOD.length], Date.now()];
      const text = await post(query).then(response => response.text()).catch(error => `${error.message} (${error.cause?.message})`);
      latencies.push(Date.now() - sent);
      if (text.split('\r\n').length !== rows + 2) {
        faults.push(text.slice(0, 200));
      }
    })),
    ...Object.entries(troublemakers(post, isBlocking)).map(([name, trouble]) => repeat(async () => {
      const key = `${name}: ${await trouble()}`;
      outcomes[key] = (outcomes[key] ?? 0) + 1;
    }, 500)),
    repeat(() => samples[Math.min(PERIODS - 1, Math.floor(PERIODS * progress()))].push(memoryOf(server.pid)), 1_000),
  ]).finally(server.close);
  const quantile = share => latencies.sort((a, b) => a - b)[Math.floor(share * (latencies.length - 1))];
  const peaks = name => samples.map(period => Math.max(...period.map(sample => sample[name]))).join(', ');
  console.log(`| ${isBlocking ? 'yes' : 'no'} | ${latencies.length - faults.length} of ${latencies.length} | ${quantile(0.5)}, ${quantile(1)} | ${peaks('megabytes')} | ${peaks('workers')} |`);
  return { faults, outcomes };
}

async function crowd() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lateral-'));
  const file = path.join(folder, 'data.ttl');
  fs.writeFileSync(file, DATA);
  console.log('| A client blocks workers | Full results | Median and longest wait, ms | Peak memory in each sixth of the run, MB | Workers |\n| --- | ---: | ---: | --- | --- |');
  const runs = [await runCrowd(file, false), await runCrowd(file, true)];
  fs.rmSync(folder, { recursive: true });
  runs.forEach(({ outcomes }) => console.log(`\n${Object.entries(outcomes).sort().map(([key, count]) => `- ${key}, ${count} times`).join('\n')}`));
  const faults = [...runs[0].faults, ...runs[1].faults.filter(fault => !fault.startsWith('terminated'))];
  if (faults.length > 0) {
    throw new Error(`${faults.length} well-behaved requests failed: ${[...new Set(faults)].join('\n')}`);
  }
}

module.exports = { crowd };
