// The part `ordinary`: queries without LATERAL in the ready engine, beside npm Oxigraph and stock Comunica on the same sources.
const { fork } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const N3 = require('n3');
const { startEndpoint } = require('../test/support/endpoint');
const { startFragments } = require('../test/support/fragments');
const { geometricMean, median, printTable, withFolder } = require('./measure');
const { ORDINARY, ordinaryData } = require('./ordinary-queries');

/** A run is ended after this many milliseconds, which then count as its time. */
const TIME_LIMIT = 10_000;
const ROUNDS = 7;
/** A query that takes longer than this runs only once more. */
const SLOW = 1_000;
/** A quicker query is repeated, so that a round lasts about this long. */
const ROUND_MILLISECONDS = 30;

const asText = quads => new N3.Writer({ format: 'N-Quads' }).quadsToString(quads);
const asTrig = quads => quads.map(({ subject, predicate, object, graph }) => {
  const triple = new N3.Writer({ format: 'N-Triples' }).quadToString(subject, predicate, object);
  return graph.value ? `<${graph.value}> { ${triple} }` : triple;
}).join('');
const isAnnotation = ({ predicate }) => /(?:label|comment|symbol|description)$/u.test(predicate.value);

function startOxigraph(quads) {
  const type = 'application/n-triples';
  const intercept = ({ query, response, answer }) =>
    /^CONSTRUCT/mu.test(query) && Boolean(response.writeHead(200, { 'content-type': type }).end(answer(type)));
  return startEndpoint(asTrig(quads), { lateral: true, intercept });
}

/** For each kind of remote source, the servers that hold the data. */
const SERVERS = {
  'endpoint': () => [startOxigraph(ordinaryData(true))],
  'two endpoints': () => [true, false].map(side => startOxigraph(ordinaryData(true).filter(quad => isAnnotation(quad) === side))),
  'TPF': () => [startFragments(asText(ordinaryData(false)), 100)],
};

/** Gives a function that has a contestant run a query. Its answer has the time, and the requests that the servers got. */
function contestant(args, servers = []) {
  const requests = () => servers.reduce((sum, server) => sum + (server.requests ?? server.calls), 0);
  let child;
  async function ask(message) {
    if (!child) {
      child = fork(path.join(__dirname, 'ordinary-contestant.js'), args, { execArgv: ['--max-old-space-size=6000'] });
      await once(child.send({ query: 'ASK { :none :none :none }' }) && child, 'message');
    }
    const before = requests();
    child.send(message);
    const [answer] = await once(child, 'message', { signal: AbortSignal.timeout(TIME_LIMIT) }).catch(() => {
      child.kill('SIGKILL');
      child = undefined;
      return [{ time: TIME_LIMIT, isCut: true }];
    });
    // A request that the results did not wait for, such as a count, belongs to this query too.
    await new Promise(resolve => setTimeout(resolve, servers.length > 0 ? 30 : 5));
    return { ...answer, requests: (requests() - before) / (message.repeat ?? 1) };
  }
  return Object.assign(ask, { stop: () => child?.disconnect() });
}

/** Our time over the peer's, and our requests over the peer's: the worse of a new engine's and a warm one's. They take turns. */
async function compare(pair, query, check) {
  const first = [await pair[0]({ query, isFirst: true }), await pair[1]({ query, isFirst: true })];
  check(first[0]);
  const later = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [side, ask] of pair.entries()) {
      const { time, isCut } = later[side].at(-1) ?? first[side];
      if (!isCut && (round === 0 || time < SLOW)) {
        later[side].push(await ask({ query, repeat: Math.ceil(ROUND_MILLISECONDS / time) }));
      }
    }
  }
  const [ours, peers] = later.map((runs, side) => runs.length > 0 ? runs : [first[side]]);
  const [time, requests] = ['time', 'requests'].map(name => median(ours.map(run => run[name])) / median(peers.map(run => run[name])));
  return { time, requests: Math.max(requests, first[0].requests / first[1].requests), peerTime: median(peers.map(run => run.time)) };
}

async function ordinary({ only, match = '' }) {
  const queries = ORDINARY.filter(({ name }) => name.includes(match));
  const columns = await withFolder(async (folder) => {
    const file = path.join(folder, 'data.nq');
    fs.writeFileSync(file, asText(ordinaryData(true)));
    const oxigraph = contestant(['Oxigraph', 'file', file]);
    const expected = new Map();
    for (const { query } of queries) {
      expected.set(query, await oxigraph({ query, isFirst: true }));
    }
    const contests = [['file', 'Oxigraph'], ['store', 'Oxigraph'], ...['store', 'only match', ...Object.keys(SERVERS)].map(kind => [kind, 'stock'])];
    const found = [];
    for (const [kind, peer] of contests.filter(([each]) => !only || only.split(',').includes(each))) {
      const servers = await Promise.all(SERVERS[kind]?.() ?? []);
      const addresses = kind === 'file' ? [file] : servers.map(({ url }) => url);
      const pair = [contestant(['ours', kind, ...addresses], servers), peer === 'stock' ? contestant([peer, kind, ...addresses], servers) : oxigraph];
      const results = [];
      for (const { name, query, needsQuads } of queries) {
        results.push(needsQuads && kind === 'TPF' ? undefined : await compare(pair, query, ({ digest, rows, isCut }) => {
          if (!isCut && (digest !== expected.get(query).digest || rows === 0)) {
            throw new Error(`${name}, on ${kind}: our ${rows} rows are none, or are not Oxigraph's ${expected.get(query).rows}`);
          }
        }));
      }
      found.push(...kind === 'file' ? [{ head: 'Oxigraph, ms', ratios: results.map(({ peerTime }) => peerTime) }] : []);
      found.push(...['time', ...servers.length > 0 ? ['requests'] : []].map(measure =>
        ({ head: measure === 'time' ? `${kind} / ${peer}` : 'requests', ratios: results.map(result => result?.[measure]) })));
      pair.filter(each => each !== oxigraph).forEach(each => each.stop());
      await Promise.all(servers.map(server => server.close()));
    }
    oxigraph.stop();
    return found;
  });
  const summary = (name, of, counts = () => true) =>
    [`**${name}**`, ...columns.map(({ ratios }) => of(ratios.filter((ratio, row) => ratio && counts(row))))];
  const highest = ratios => Math.max(...ratios);
  const times = columns.find(({ head }) => head === 'Oxigraph, ms')?.ratios;
  const takesLong = row => times[row] >= 1;
  console.log('Without LATERAL: our time and our requests over those of npm Oxigraph or stock Comunica\n');
  printTable(['Query', ...columns.map(({ head }) => head)], [
    ...queries.map(({ name }, row) => [name, ...columns.map(({ ratios }) => ratios[row] ?? '')]),
    summary('geometric mean', geometricMean),
    summary('highest', highest),
    ...times ? [summary('mean, from 1 ms', geometricMean, takesLong), summary('highest, from 1 ms', highest, takesLong)] : [],
  ]);
}

module.exports = { ordinary };
