// Queries without LATERAL at an endpoint, in the ready engine.
const { JSON_RESULTS, oxigraphOf } = require('../support/endpoint');
const { bag, PREFIX, toRow } = require('../support/rows');
const { times } = require('../support/sources');
const { capped, half, serve, withEngine } = require('./harness');

const { engine, inOrder, rows } = withEngine('Comunica 5', { lateralAllQueries: true });
const DATA = times(100, n => `:s${n} :n ${n} ; :k :k${n % 7} ; :name "Name ${n}" ; :part ${n}.5 . :g${n % 3} { :s${n} :n ${n} }`);
const ALL = 'SELECT * { ?s :n ?n }';
const typed = ({ url }) => [{ type: 'sparql', value: url }];

test.each([
  'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }',
  'SELECT (COUNT(*) AS ?n) { ?s ?p ?o LATERAL { } }',
  'SELECT DISTINCT ?k { ?s :k ?k } ORDER BY DESC(?k)',
  'SELECT DISTINCT ?k { ?s :k ?k ; :n ?n } ORDER BY DESC(?n) LIMIT 3 OFFSET 1',
  'SELECT DISTINCT ?k { ?s :k ?k ; :n ?n } ORDER BY DESC(?n) LIMIT 30',
  'SELECT DISTINCT ?k { ?s :k ?k ; :n ?n } ORDER BY DESC(?n) LIMIT 3 OFFSET 30',
  'SELECT ?s { ?s :n ?n } ORDER BY (RAND() > 2) DESC(?n) LIMIT 3',
  'SELECT ?part { ?s :name "Name 7" ; :part ?part }',
  'SELECT ?s { ?s :k ?k ; :n ?n { SELECT ?k (MAX(?v) AS ?m) { ?t :k ?k ; :n ?v } GROUP BY ?k } FILTER(?n = ?m) } ORDER BY ?s',
  'SELECT (COUNT(*) AS ?c) { ?s :n ?n BIND(?n + 1 AS ?m) ?t :n ?m FILTER NOT EXISTS { ?t :k ?k MINUS { ?t :k :k1 } } }',
  'SELECT (COUNT(*) AS ?c) { ?a :k* ?b }',
  'SELECT ?g (COUNT(*) AS ?c) { GRAPH ?g { ?s :n ?n FILTER NOT EXISTS { ?s :n 5 } } } GROUP BY ?g ORDER BY ?g',
])('%s takes one request, with no more than the results in it', async (query) => {
  let sent = 0;
  const endpoint = await serve(DATA, { intercept: ({ answer }) => void (sent += JSON.parse(answer()).results.bindings.length) });
  const expected = oxigraphOf(DATA).query(PREFIX + query).map(toRow);
  expect(await inOrder(query, typed(endpoint))).toEqual(expected);
  expect(endpoint.requests).toBe(1);
  expect(sent).toBeLessThanOrEqual(expected.length + 2);
});

test('ASK and DESCRIBE take one request each', async () => {
  const endpoint = await serve(DATA);
  expect(await engine().queryBoolean(`${PREFIX}ASK { ?s :name "Name 3" }`, { sources: typed(endpoint) })).toBe(true);
  const quads = await engine().queryQuads(`${PREFIX}DESCRIBE ?s ?k { ?s :k ?k ; :n ?n } ORDER BY DESC(?n) LIMIT 1`, { sources: typed(endpoint) });
  expect((await quads.toArray()).map(({ subject }) => subject.value)).toEqual(Array(4).fill('http://example.org/s99'));
  expect(endpoint.requests).toBe(2);
});

test.each([
  ['its JSON', ({ response, answer }) => response.writeHead(200, { 'content-type': JSON_RESULTS }).end(half(answer))],
  ['its XML', ({ response, answer }) => {
    const type = 'application/sparql-results+xml';
    return response.writeHead(200, { 'content-type': type }).end(half(() => answer(type)));
  }],
  ['all of its body', ({ response }) => response.writeHead(200, { 'content-type': JSON_RESULTS }).end()],
])('a query fails if the endpoint cuts %s', async (_, cut) => {
  const endpoint = await serve(DATA, { intercept: each => Boolean(cut(each)) });
  await expect(rows(ALL, [endpoint.url])).rejects.toThrow(/The SPARQL endpoint .* failed/u);
});

test.each([
  ALL,
  `${ALL} ORDER BY DESC(?n)`,
  'SELECT DISTINCT ?s { ?s :n ?n } ORDER BY DESC(?n) LIMIT 50',
])('%s has all its rows under a row cap', async (query) => {
  const endpoint = await serve(DATA, { intercept: capped(30, { 'x-sparql-maxrows': '30' }) });
  const normal = query.includes('ORDER') ? found => found : bag;
  expect(normal(await inOrder(query, [endpoint.url]))).toEqual(normal(oxigraphOf(DATA).query(PREFIX + query).map(toRow)));
});

test('an address keeps its query string', async () => {
  const endpoint = await serve(DATA);
  const keys = [];
  endpoint.onRequest = ({ url }) => keys.push(new URL(url, endpoint.url).searchParams.get('key'));
  expect(await rows(ALL, typed({ url: `${endpoint.url}?key=secret` }))).toHaveLength(100);
  expect(keys).toEqual(['secret']);
});

test('an update goes to its endpoint whole, as it was written', async () => {
  const update = `${PREFIX}DELETE { ?s :n ?n } INSERT { ?s :m [] } WHERE { ?s :n ?n } ; DELETE WHERE { ?s :k ?k }`;
  const bodies = [];
  const fetch = async (_input, { body }) => bodies.push(String(body)) && new Response('');
  await engine().queryVoid(update, { sources: typed({ url: 'http://127.0.0.1:1/sparql' }), fetch });
  expect(bodies).toEqual([update]);
});

test('the steps of a path across two endpoints share requests', async () => {
  const tree = side => times(300, n => n % 2 === side ? `:n${n + 1} :in :n${Math.floor(n / 20)} .` : '');
  const endpoints = await Promise.all([0, 1].map(side => serve(tree(side))));
  expect(await rows('SELECT ?s { ?s :in* :n0 }', endpoints.flatMap(typed))).toHaveLength(301);
  expect(endpoints[0].requests).toBeLessThan(15);
});

describe('a server that sends both marker rows first', () => {
  const markersFirst = limit => ({ response, answer }) => {
    const body = JSON.parse(answer());
    const isMarker = row => Number(!('s' in row) && !('d0' in row));
    const { bindings } = body.results;
    const isSorted = bindings.some(row => 's' in row && 'row_1' in row);
    body.results.bindings = (isSorted ? bindings : bindings.toSorted((a, b) => isMarker(b) - isMarker(a))).slice(0, limit);
    return Boolean(response.writeHead(200, { 'content-type': JSON_RESULTS }).end(JSON.stringify(body)));
  };

  test.each([30, 64, 101, 102])('gives all rows under a cap of %i', async (limit) => {
    expect(await rows(ALL, typed(await serve(DATA, { intercept: markersFirst(limit) })))).toHaveLength(100);
  });

  test('is asked for its limit once', async () => {
    const endpoint = await serve(DATA, { intercept: markersFirst(1_000) });
    for (const query of [ALL, ALL, 'SELECT * { ?s :k :k1 }']) {
      await rows(query, typed(endpoint));
    }
    expect(endpoint.requests).toBe(4);
  });
});
