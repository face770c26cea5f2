// The choice at an endpoint between its own LATERAL, batches, one copy, and a copy for each key.
const { CHOICES, withChoice } = require('../support/copying');
const { JSON_RESULTS } = require('../support/endpoint');
const { bag, PREFIX, storeOf } = require('../support/rows');
const { pause, times } = require('../support/sources');
const { capped, isBatch, serve, withEngine } = require('./harness');

const { engine, rows } = withEngine('Comunica 5');

/** Events at the times 0, 1…, which belong to the users in turn. */
const events = (count, users, name = 'e') => times(count, n => `:${name}${n} :user :u${n % users} ; :at ${n} .`);
const BEFORE = 'SELECT ?user ?t ?s { ?other :user ?user ; :at ?s FILTER(?s < ?t) } ORDER BY DESC(?s) LIMIT 1';
const asOf = (left = '?e :user ?user ; :at ?t') => `SELECT ?t ?s { ${left} LATERAL { ${BEFORE} } }`;
const marked = (count, step = 1) => times(count, n => `:e${n * step} a :Marked .`);
const MARKED = asOf('?e a :Marked ; :user ?user ; :at ?t');

/** The batches that the check of a copy takes. */
const CHECK = 1;

const isCount = query => query.includes('COUNT');
const isCopy = query => !isCount(query) && !isBatch(query) && query.includes('?other');
const planOf = async (query, url, context) => (await engine().explain(PREFIX + query, { sources: [url], ...context }, 'physical')).data;

/** Runs a query at a new endpoint, and checks its rows against those of a local store. */
async function check(query, data, { context, ...options } = {}) {
  const endpoint = await serve(data, options);
  expect(await rows(query, [endpoint.url], context)).toEqual(await rows(query, [storeOf(data)]));
  const [batches, counts, copies] = [isBatch, isCount, isCopy].map(test => endpoint.queries.filter(test).length);
  return { endpoint, batches, counts, copies };
}

describe('at an endpoint without LATERAL', () => {
  test('many left rows are answered from one copy, and --explain says from which numbers', async () => {
    const { endpoint, batches, copies } = await check(asOf(), events(1_000, 10));
    expect([batches, copies]).toEqual([CHECK, 1]);
    const plan = await planOf(asOf(), endpoint.url);
    expect(plan).toContain('copy(may copy all, or for each ?user; 2000 quads copied: ');
    expect(plan).toMatch(/\d+ left rows were expected with \d+ distinct lookups, the right side has 1000 matches/u);
  });

  test('lateralCopy never sends batches, and counts nothing', async () => {
    expect(await check(asOf(), events(300, 30), { context: { lateralCopy: 'never' } })).toMatchObject({ counts: 0, copies: 0 });
  });

  test.each([
    ['ten left rows', MARKED],
    ['an outer LIMIT', `SELECT (COUNT(*) AS ?n) { ${asOf()} LIMIT 100 }`],
  ])('%s cost no count and no copy', async (_name, query) => {
    expect(await check(query, events(600, 30) + marked(10, 40))).toMatchObject({ counts: 0, copies: 0 });
  });

  test('a LIMIT behind an ORDER BY needs all left rows, so it does not prevent a copy', async () => {
    expect(await check(`${asOf()} ORDER BY ?t LIMIT 3`, events(1_000, 10))).toMatchObject({ batches: CHECK, copies: 1 });
  });

  test('a selective query counts only as far as a copy could pay, and goes on in batches', async () => {
    const { endpoint, copies } = await check(MARKED, events(4_000, 2_000) + marked(50, 7));
    expect(copies).toBe(0);
    expect(endpoint.queries.filter(isCount).map(query => Number(/LIMIT (\d+)/u.exec(query)[1]))).toEqual([567]);
  });

  test('left rows with a few of many keys get a copy of those keys', async () => {
    const data = events(4_000, 40) + marked(100, 20);
    const { endpoint, batches } = await check(MARKED, data);
    expect(batches).toBe(CHECK);
    expect(await planOf(MARKED, endpoint.url)).toContain('400 quads copied for 2 keys');
  });

  test('slow batches lead to a copy in mid-query, which the counts alone did not', async () => {
    const intercept = ({ query }) => isBatch(query) ? pause(500) : false;
    const context = { lateralBatchSize: 20, lateralConcurrency: 2 };
    const { batches, copies } = await check(MARKED, events(5_000, 2_500) + marked(300), { intercept, context });
    expect([batches > 0, batches < 15, copies]).toEqual([true, true, 1]);
  });

  describe('a SUM, which a server may round in its own way,', () => {
    const summed = query => query.replace(BEFORE, `SELECT ?user ?t (SUM(?v) AS ?s) {
      ?other :user ?user ; :at ?v FILTER(?v < ?t) } GROUP BY ?user ?t`);

    test('is computed on a copy from the first row on', async () => {
      expect(await check(summed(asOf()), events(1_000, 10))).toMatchObject({ batches: CHECK, copies: 1 });
    });

    test('stays with the server once that has computed one', async () => {
      const [query, endpoint] = [summed(asOf()), await serve(events(100, 10))];
      await withChoice(CHOICES.at(-1), forced => rows(query, [endpoint.url], forced));
      expect([endpoint.queries.some(isBatch), endpoint.queries.some(isCopy)]).toEqual([true, false]);
    });
  });

  test.each(['AVG(?v)', 'SUM(?v) / 3'])('%s is left to the server, which has its own digits, unless a copy is forced', async (quotient) => {
    const query = asOf().replace(BEFORE, `SELECT ?user (${quotient} AS ?s) { ?other :user ?user ; :at ?v } GROUP BY ?user`);
    const { url } = await serve(events(300, 100));
    expect(await rows(query, [url])).toEqual(await rows(query, [url], { lateralCopy: 'never' }));
    expect(await planOf(query, url, { lateralCopy: 'always' })).toContain('quads copied');
  });

  test('a quotient is spelled in one way, even if a switch is forced', async () => {
    const { url } = await serve(times(100, n => `:e${n} :v 4 .`));
    const query = `SELECT DISTINCT ?h { VALUES ?e { ${times(100, n => `:e${n}`)} } LATERAL { SELECT ?e (?v / 2 AS ?h) { ?e :v ?v } LIMIT 1 } }`;
    expect(await withChoice(CHOICES.at(-1), forced => rows(query, [url], forced))).toHaveLength(1);
  });

  test.each([
    ['a left row', '?p :price ?x'],
    ['a BIND', 'BIND(?x * 1.00 AS ?y) ?p :price ?y'],
    ['a constant', '?p :price 1.50, ?other'],
    ['the end of a path', '?p :price+ 1.50'],
  ])('a server that matches numbers by value gives the same rows with each choice, for a number from %s', async (_name, right) => {
    const { url } = await serve(times(60, n => `:p${n} :price ${n}.5, ${n}.0 .`));
    const query = `SELECT * { VALUES ?x { ${times(60, n => `${n}.50 ${n}.0`)} } LATERAL { ${right} } }`;
    const expected = await rows(query, [url], { lateralCopy: 'never' });
    expect(expected.length).toBeGreaterThanOrEqual(60);
    for (const lateralCopy of ['auto', 'always', 'per-key']) {
      expect(await rows(query, [url], { lateralCopy })).toEqual(expected);
    }
  });

  test('numbers as keys are looked up in a copy, if it has them', async () => {
    const data = times(600, n => `:e${n} :user ${n % 6} ; :at ${n} .`);
    expect(await check(asOf(), data)).toMatchObject({ batches: CHECK, copies: 1 });
  });

  test('a copy that does not fit in lateralMemory is not fetched', async () => {
    expect(await check(asOf(), events(400, 200), { context: { lateralMemory: 0.1 } })).toMatchObject({ copies: 0 });
  });

  test('a copy with larger terms than was expected is given up at the bound', async () => {
    const data = events(100, 50, 'e'.repeat(5_000));
    const { endpoint, batches } = await check(asOf(), data, { context: { lateralMemory: 0.5 } });
    expect(batches).toBeGreaterThan(CHECK);
    expect(await planOf(asOf(), endpoint.url, { lateralMemory: 0.5 })).toContain('given up, as it does not fit in lateralMemory');
  });

  test('a copy that the server cuts short is fetched in pages', async () => {
    expect(await check(asOf(), events(600, 6), { intercept: capped(250) })).toMatchObject({ batches: CHECK });
  });

  test('a copy that would take too many pages, or has blank nodes, is given up', async () => {
    const blank = marked(100) + events(100, 20) + times(300, n => `[] :user :u${n % 20} ; :at ${n}.5 .`);
    for (const [data, limit] of [[blank, 250], [marked(100) + events(400, 20), 6]]) {
      const intercept = each => isCopy(each.query) && capped(limit)(each);
      expect((await check(MARKED, data, { intercept })).batches).toBeGreaterThan(CHECK);
    }
  });

  test('a copy from which rows are missing in the middle is given up', async () => {
    function intercept({ query, response, answer }) {
      const body = JSON.parse(answer());
      body.results.bindings.splice(5, isCopy(query) ? 3 : 0);
      return Boolean(response.writeHead(200, { 'content-type': JSON_RESULTS }).end(JSON.stringify(body)));
    }
    expect((await check(asOf(), events(200, 20), { intercept })).batches).toBeGreaterThan(CHECK);
  });

  test.each([['counts', isCount], ['copies', isCopy]])('if the server refuses %s, batches give the rows', async (_name, isRefused) => {
    const intercept = ({ query, response }) => isRefused(query) && Boolean(response.writeHead(500).end());
    expect((await check(asOf(), events(600, 60), { intercept })).batches).toBeGreaterThan(CHECK);
  });

  test('a predicate that the server computes is never copied', async () => {
    const query = 'SELECT * { ?e :at ?t LATERAL { ?other <http://jena.apache.org/text#query> ?t } }';
    const data = `${events(100, 10)} :x <http://jena.apache.org/text#query> 5 .`;
    expect(await check(query, data, { context: { lateralCopy: 'always' } })).toMatchObject({ counts: 0, copies: 0 });
  });

  test('a blank node in a copy is the same node in all rows, and in a left row', async () => {
    const { url } = await serve(`${times(100, n => `:e${n} a :T ; :in _:group${n % 2} .`)} _:group0 :n 1 . _:group1 :n 2 .`);
    const groups = 'SELECT (COUNT(DISTINCT ?g) AS ?n) { ?e a :T LATERAL { ?e :in ?g } }';
    const both = 'SELECT (COUNT(*) AS ?n) { ?e :in ?first LATERAL { ?e :in ?g } FILTER(?g = ?first) }';
    const sum = 'SELECT (SUM(?v) AS ?n) { ?e :in ?g LATERAL { ?g :n ?v } }';
    expect(await Promise.all([groups, both, sum].map(query => rows(query, [url])))).toEqual([['?n=2'], ['?n=100'], ['?n=150']]);
  });

  test('a right side that two endpoints share is copied from both', async () => {
    const parts = [events(300, 10), events(300, 10, 'f')];
    const endpoints = await Promise.all(parts.map(part => serve(part)));
    const query = asOf(`VALUES ?user { :u1 :u2 } VALUES ?t { ${times(100, n => 3 * n)} }`);
    expect(await rows(query, endpoints.map(({ url }) => url))).toEqual(await rows(query, [storeOf(parts.join(''))]));
    expect(endpoints.map(({ queries }) => queries.filter(isCopy).length)).toEqual([1, 1]);
  });

  test('a copy has the pattern that two endpoints share, and the one that only one of them has', async () => {
    const parts = [events(200, 10), times(200, n => `:e${n} :at ${n}.5 .`)];
    const urls = await Promise.all(parts.map(async part => (await serve(part)).url));
    expect(await rows(asOf(), urls, { lateralCopy: 'always' })).toEqual(await rows(asOf(), [storeOf(parts.join(''))]));
  });

  test('a copy that a rate limit holds up is waited for', async () => {
    let limits = 2;
    const intercept = ({ query, response }) => isCopy(query) && limits-- > 0 && Boolean(response.writeHead(429, { 'retry-after': '0' }).end());
    expect(await check(asOf(), events(600, 6), { intercept })).toMatchObject({ batches: CHECK, copies: 3 });
  });

  test('a SERVICE is copied too', async () => {
    const endpoint = await serve(events(300, 10));
    const query = `SELECT ?t ?s { ?e :user ?user ; :at ?t LATERAL { SERVICE <${endpoint.url}> { ${BEFORE} } } }`;
    expect(await rows(query, [storeOf(events(300, 10))])).toEqual(bag(Array.from({ length: 290 }, (_, n) => ({ s: `${n}`, t: `${n + 10}` }))));
    expect(endpoint.queries.filter(isBatch)).toHaveLength(CHECK);
  });
});

describe('at an endpoint with LATERAL', () => {
  const lateral = true;
  const sentWhole = ({ queries }) => queries.filter(query => query.includes('LATERAL') && query.includes('FILTER')).length;

  test('an as-of join of many left rows is not left to the server\'s loop', async () => {
    const { endpoint, copies } = await check(asOf(), events(1_000, 10), { lateral });
    expect([sentWhole(endpoint), copies]).toEqual([0, 1]);
    expect(await planOf(asOf(), endpoint.url))
      .toContain('not sent whole, since a sample has 100 left rows, and 10000 matches for them');
  });

  test('with fewer matches for each left row, a second count tells whether the keys come again', async () => {
    const { endpoint } = await check(asOf(), events(1_000, 40), { lateral });
    expect(await planOf(asOf(), endpoint.url))
      .toContain('not sent whole, since a sample has 1000 left rows with 1000 distinct lookups and 40 keys, and 25 matches for each');
  });

  test.each([
    ['ten left rows', MARKED, events(1_000, 10) + marked(10, 50)],
    ['two matches for each left row', asOf(), events(1_000, 500)],
  ])('%s are sent whole, after one count', async (_name, query, data) => {
    const { endpoint, counts } = await check(query, data, { lateral });
    expect([sentWhole(endpoint), counts]).toEqual([1, 1]);
    expect(await planOf(query, endpoint.url)).toContain('sent whole, since a sample has');
  });

  test.each([
    ['lateralCopy never', asOf(), { lateralCopy: 'never' }],
    ['a short VALUES', asOf('VALUES (?user ?t) { (:u1 50) (:u2 70) }'), {}],
  ])('with %s, nothing is counted', async (_name, query, context) => {
    const { endpoint, counts } = await check(query, events(200, 10), { lateral, context });
    expect([sentWhole(endpoint), counts]).toEqual([1, 0]);
  });
});
