// Comunica's rate limiter spaces all of an engine's requests to a host after any failure. It logs each request that it delays.
const { actorOf, VERSIONS } = require('../support/engines');
const { PREFIX } = require('../support/rows');
const { pause, until } = require('../support/sources');
const { branchesOf, IN_BATCHES, isBatch, PLAIN, QUERY, serve, subjects, topRows, values, withEngine } = require('./harness');

describe.each(VERSIONS)('%s', (version) => {
  const { engine, rows } = withEngine(version, IN_BATCHES);

  /** How many requests the rate limiter delays when a query, or some at once, are run. */
  async function delaysOf(queries, url, context) {
    let delays = 0;
    const levels = Object.fromEntries(['trace', 'info', 'warn', 'flush'].map(level => [level, () => undefined]));
    const log = { ...levels, debug: message => delays += Number(message === 'Delaying request') };
    const sources = [{ type: 'sparql', value: url }];
    expect(await Promise.all(queries.map(query => rows(query, sources, { ...context, log })))).toEqual(queries.map(() => topRows(40)));
    return delays;
  }
  const PLAINS = [PLAIN, PLAIN, PLAIN];
  const slowly = intercept => serve(subjects(40) + values(40), { delay: 30, intercept });

  test.each([
    ['a refused probe', undefined],
    ['a batch that was too large', ({ query, response }) => branchesOf(query) > 5 && Boolean(response.writeHead(500).end())],
    ['a 429 for a batch that was too large', ({ query, response }) => branchesOf(query) > 5 && Boolean(response.writeHead(429).end())],
    ['a refused method', ({ request, response }) => request.method === 'POST' && Boolean(response.writeHead(405).end())],
  ])('%s delays no later query', async (_name, intercept) => {
    const { url } = await slowly(intercept);
    expect(await delaysOf(PLAINS, url)).toBe(0);
    await delaysOf([QUERY], url, { lateralBatchSize: 10 });
    expect(await delaysOf(PLAINS, url)).toBe(0);
  });

  test('a refused probe delays no batch', async () => {
    expect(await delaysOf([QUERY], (await slowly()).url, { lateralBatchSize: 1 })).toBe(0);
  });

  test('a query that is stopped with batches under way delays no later one', async () => {
    const endpoint = await slowly(({ query }) => isBatch(query));
    for (const [query, batches] of [[PLAIN, 0], [QUERY, 4]]) {
      const stream = await engine().queryBindings(PREFIX + query, { sources: [{ type: 'sparql', value: endpoint.url }], lateralBatchSize: 5 });
      stream.on('data', () => undefined);
      await until(() => endpoint.queries.length > 0 && endpoint.queries.filter(isBatch).length === batches);
      await pause(query === QUERY ? 200 : 0);
      stream.destroy();
      expect(await delaysOf(PLAINS, endpoint.url)).toBe(0);
    }
  });

  test('a real rate limit still slows later requests', async () => {
    let limits = 1;
    const { url } = await slowly(({ query, response }) => isBatch(query) && limits-- > 0 && Boolean(response.writeHead(429, { 'retry-after': '0' }).end()));
    await delaysOf([QUERY], url);
    expect(await delaysOf(PLAINS, url)).toBeGreaterThan(0);
  });

  test('a later failure of another kind does not make the limiter forget a real rate limit', async () => {
    const statuses = [[429, { 'retry-after': '0' }], [500]];
    const { url } = await slowly(({ query, response }) =>
      isBatch(query) && statuses.length > 0 && Boolean(response.writeHead(...statuses.shift()).end()));
    await delaysOf([QUERY], url);
    expect(statuses).toEqual([]);
    expect(await delaysOf(PLAINS, url)).toBeGreaterThan(0);
  });

  test('with limitByDefault, batches are spaced as other requests are', async () => {
    actorOf(engine(), 'http/actors#limit-rate').limitByDefault = true;
    const { url } = await slowly();
    expect(await delaysOf([QUERY], url, { lateralBatchSize: 5 })).toBeGreaterThan(0);
    expect(await delaysOf(PLAINS, url)).toBeGreaterThan(0);
  });
});
