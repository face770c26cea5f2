const { ENGINES } = require('./support/engines');
const { PREFIX, select, storeOf } = require('./support/rows');
const { times } = require('./support/sources');

const engine = ENGINES['Comunica 5']();
const LARGE = times(3_000, n => `:s${n} a :T ; :key :k${n % 3} ; :n ${n * 7_919 % 3_000} . :k${n % 3} :member :m${n} .`);

const nodesOf = node => [node, ...(node.children ?? []).flatMap(nodesOf)];

/** The rows, and from the physical plan the lookups in the store and the quads that they gave. */
async function run(query) {
  const sources = [storeOf(LARGE)];
  const nodes = nodesOf((await engine.explain(PREFIX + query, { sources }, 'physical-json')).data);
  const sum = name => nodes.filter(({ logical }) => logical === 'pattern' || logical === 'path').reduce((total, node) => total + node[name], 0);
  return { rows: await select(engine, query, { sources }), lookups: sum('calls'), quads: sum('rows') };
}

test('left rows that agree on the correlated variables are evaluated once', async () => {
  const { rows, lookups } = await run('SELECT * { ?s :key ?k LATERAL { SELECT * { ?k :member ?m } LIMIT 2 } }');
  expect([rows.length, lookups]).toEqual([6_000, 1 + 3]);
});

test('an uncorrelated right side is evaluated once in all', async () => {
  const { rows, lookups } = await run('SELECT * { ?s a :T LATERAL { SELECT (COUNT(*) AS ?all) { ?x :n ?n } } }');
  expect([rows.length, lookups]).toEqual([3_000, 1 + 1]);
});

test.each([
  'SELECT * { ?s a :T ; :key ?k ; :n ?n } ORDER BY ?n LIMIT 3',
  '?x a :T . ?s :key ?k . ?s :n ?n . ?x :n ?n',
  'OPTIONAL { ?s :n ?n } MINUS { ?s :key :k9 } FILTER EXISTS { ?s a :T }',
  'SELECT * { ?s :key/:member ?m } LIMIT 1',
])('two left rows do not scan the store for %s', async (right) => {
  const { rows, quads } = await run(`SELECT * { VALUES ?s { :s1 :s2 } LATERAL { ${right} } }`);
  expect(rows).toHaveLength(2);
  expect(quads).toBeLessThan(20);
});

test.each([
  ['GROUP_CONCAT', '(GROUP_CONCAT(?s) AS ?found)', 'GROUP BY ?limit'],
  ['SAMPLE', '(SAMPLE(?s) AS ?found)', 'GROUP BY ?limit'],
  ['a LIMIT without an order', '(?s AS ?found)', 'OFFSET 20 LIMIT 1'],
])('%s over a range is the same before and after the range is indexed', async (_name, column, modifiers) => {
  const query = `SELECT DISTINCT ?found { VALUES ?limit { ${times(40, n => `200.${n + 10}`)} }
    LATERAL { SELECT ?limit ${column} { ?s :n ?n FILTER(?n < ?limit) } ${modifiers} } }`;
  expect((await run(query)).rows).toHaveLength(1);
  expect((await engine.explain(PREFIX + query, { sources: [storeOf(LARGE)] }, 'physical')).data).toContain('rows indexed');
});

test.each([[0, 5], [290, 20], [1_000, 1_500]])('OFFSET %i LIMIT %i of a long sort has the right rows', async (offset, limit) => {
  const { rows } = await run(`SELECT ?n { LATERAL { SELECT ?n { ?s :n ?n } ORDER BY DESC(?n) OFFSET ${offset} LIMIT ${limit} } }`);
  expect(rows.map(({ n }) => Number(n))).toEqual(Array.from({ length: limit }, (_, position) => 2_999 - offset - position));
});

test('more keys than the cache holds still give the right answers', async () => {
  const numbers = times(200, String);
  const { rows } = await run(`SELECT (SUM(?sum) AS ?total) {
    VALUES ?again { 1 2 } VALUES ?a { ${numbers} } VALUES ?b { ${numbers} } LATERAL { BIND(?a + ?b AS ?sum) } }`);
  expect(rows).toEqual([{ total: String(2 * 200 * 200 * 199) }]);
});

describe('the physical plan', () => {
  const QUERY = `${PREFIX}SELECT * { ?s :key ?k LATERAL { ?s :n ?n FILTER(?n > 1) BIND(CONCAT("#", STR(?n)) AS ?text) } }`;
  const explain = async (data, context) => (await engine.explain(QUERY, { sources: [storeOf(data)], ...context }, 'physical')).data;

  test('has the user\'s names, how each leaf is answered and why, and the figures of each operator', async () => {
    const query = `${PREFIX}SELECT * { ?s :key :k1 LATERAL { SELECT ?s { ?s :n ?hidden FILTER(?hidden < 2 || ?hidden > 5) } } }`;
    const { data } = await engine.explain(query, { sources: [storeOf(':a :key :k1 ; :n 1, 2 . :b :key :k1 .')] }, 'physical');
    expect(data.replaceAll(/[\d.]+ ms/gu, 'T').split('\n')).toEqual([
      'sealed-lateral',
      '  project(?s; 1 call, 1 row, T)',
      '    lateral(once per distinct ?s; 1 call, 1 row, T)',
      '      pattern(?s :key :k1; memory: the RdfStore is a plain store; 1 call, 2 rows, T)',
      '      project(?s; 2 calls, 1 row, T)',
      '        nested-loop-join(2 calls, 1 row, T)',
      '          pattern(?s :n ?hidden; memory: the RdfStore is a plain store; 2 calls, 2 rows, T)',
      '          filter((?hidden < 2) || (?hidden > 5); 2 calls, 1 row, T)',
    ]);
  });

  test('says what the host chose while it ran', async () => {
    const plan = await explain(LARGE, { lateralPath: 'general' });
    expect(plan).toContain('lateral(general: lateralPath is general;');
    expect(plan).toMatch(/\?s :n \?n; host: lateralPath is general; read once, and \d+ rows hashed; 3000 calls/u);
  });

  test.each(['prepared', 'general'])('does not grow with the left rows, on the %s path', async (lateralPath) => {
    const lines = async data => (await explain(data, { lateralPath })).split('\n').length;
    expect(await lines(LARGE)).toBe(await lines(':a :key 1 ; :n 2 .'));
  });
});

test.each([['lateralPath', 'fast'], ['lateralValues', 'locale'], ['lateralBatchSize', 0], ['lateralConcurrency', '2'], ['lateralMemory', -1], ['lateralEndpoints', true]])('%s %p is refused', async (name, value) => {
  await expect(select(engine, 'SELECT * { LATERAL { } }', { sources: [], [name]: value })).rejects.toThrow(`${name} must be`);
});

test('values stay right in a store that was empty when a query began', async () => {
  const store = storeOf('');
  const query = 'SELECT ?n (?n + 0 AS ?same) { ?s :n ?n LATERAL { } }';
  const early = await engine.queryBindings(PREFIX + query, { sources: [store] });
  await engine.queryVoid(`${PREFIX}INSERT DATA { :x :other 100, 200, 300 . ${times(20, n => `:a :n ${n} .`)} }`, { sources: [store] });
  expect(await early.toArray()).toHaveLength(20);
  expect(await select(engine, query, { sources: [store] })).toEqual(Array.from({ length: 20 }, (_, n) => ({ n: `${n}`, same: `${n}` })));
});
