const { JSON_RESULTS, startEndpoint } = require('../support/endpoint');
const { ENGINES } = require('../support/engines');
const { bag, select } = require('../support/rows');
const { times } = require('../support/sources');

const subjects = count => times(count, n => `:s${n} a :T .`);
const values = count => times(count, n => `:s${n} :n ${n}, ${n + 1}, ${n + 2} .`);
const TOP = 'SELECT ?s ?n { ?s :n ?n } ORDER BY DESC(?n) LIMIT 2';
const QUERY = `SELECT * { ?s a :T LATERAL { ${TOP} } }`;
/** The same rows without LATERAL, for comparing what goes over the wire. The long one has Comunica use POST. */
const PLAIN = 'SELECT * { ?s a :T ; :n ?n FILTER EXISTS { ?s :n ?less FILTER(?less < ?n) } }';
const LONG_PLAIN = `${PLAIN} #${'-'.repeat(600)}`;
const topRows = count => bag(Array.from({ length: 2 * count }, (_, n) => ({ s: `:s${n >> 1}`, n: String((n >> 1) + 1 + n % 2) })));
const isBatch = query => /ORDER BY ASC\(\?row_\d+\)$/u.test(query);
const branchesOf = query => query.split('LIMIT 2').length - 1;
/** The first half of a response. */
const half = answer => answer().slice(0, answer().length >> 1);

const servers = [];
// Each test file must load this module anew, to get the hook below.
delete require.cache[__filename];
afterEach(() => Promise.all(servers.splice(0).map(server => server.close())));
/** The server is stopped when the test ends. */
const started = async starting => servers[servers.push(await starting) - 1];
const serve = (...args) => started(startEndpoint(...args));

/** An intercept that gives no more than so many rows, and does not say so. */
const capped = (limit, headers) => ({ response, answer }) => {
  const body = JSON.parse(answer());
  body.results.bindings.length = Math.min(body.results.bindings.length, limit);
  return Boolean(response.writeHead(200, { 'content-type': JSON_RESULTS, ...headers }).end(JSON.stringify(body)));
};

/** The settings of the tests about batches, whose data is so small that it would be copied instead. */
const IN_BATCHES = { lateralCopy: 'never' };

/**
 * Each test gets an engine of its own, which has probed no endpoint yet. `settings` go into the context of each query. Unless they say
 * otherwise, a query without LATERAL is Comunica's, so that a test can compare with it.
 */
function withEngine(version, settings) {
  let engine;
  beforeEach(() => engine = ENGINES[version]());
  const inOrder = (query, sources, context) => select(engine, query, { sources, lateralAllQueries: false, ...settings, ...context });
  const rows = (...args) => inOrder(...args).then(bag);

  /** Runs the usual query, with its batches answered by `answerBatch` unless that returns false. */
  async function withBatches(answerBatch, context, count = 30) {
    const intercept = each => isBatch(each.query) && answerBatch(each) !== false;
    const endpoint = await serve(subjects(count) + values(count), { intercept });
    return { endpoint, result: rows(QUERY, [endpoint.url], context) };
  }
  return { engine: () => engine, inOrder, rows, withBatches };
}

module.exports = {
  branchesOf, capped, half, IN_BATCHES, isBatch, LONG_PLAIN, PLAIN, QUERY, serve, started, subjects, TOP, topRows, values, withEngine,
};
