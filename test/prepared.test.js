const { ENGINES } = require('./support/engines');
const { PREFIX, select, storeOf } = require('./support/rows');
const { countingStore, ex, times } = require('./support/sources');

const engine = ENGINES['Comunica 5']();
const LARGE = times(3_000, n => `:s${n} a :T ; :key :k${n % 3} ; :n ${n * 7_919 % 3_000} . :k${n % 3} :member :m${n} .`);

async function run(query, context) {
  const store = countingStore(LARGE);
  return { rows: await select(engine, query, { sources: [store], ...context }), ...store.counts };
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

test('a store that hides quads in its own match is not read around it', async () => {
  const store = storeOf(':a :p :public, :secret .');
  const guarded = Object.assign(Object.create(store), { match: (...pattern) => store.match(...pattern).filter(quad => !quad.object.equals(ex('secret'))) });
  expect(await select(engine, 'SELECT ?o { VALUES ?s { :a } LATERAL { ?s :p ?o } }', { sources: [guarded] })).toEqual([{ o: ':public' }]);
});

describe('the physical plan', () => {
  const QUERY = `${PREFIX}SELECT * { ?s :key ?k LATERAL { ?s :n ?n FILTER(?n > 1) BIND(CONCAT("#", STR(?n)) AS ?text) } }`;
  const explain = async (data, context) => (await engine.explain(QUERY, { sources: [storeOf(data)], ...context }, 'physical')).data;

  test('says which path ran and why', async () => {
    const plan = await explain(LARGE);
    expect(plan).toContain('lateral(prepared; once per distinct ?s)');
    expect(plan).toContain('filter(prepared)');
    expect(plan).toContain('bind(general: it has CONCAT)');
    expect(await explain('', { lateralPath: 'general' })).toContain('lateral(general: lateralPath is general)');
  });

  test('does not grow with the left rows', async () => {
    expect(await explain(LARGE)).toBe(await explain(':a :key 1 ; :n 2 .'));
  });
});

test.each([['lateralPath', 'fast'], ['lateralBatchSize', 0], ['lateralConcurrency', '2'], ['lateralEndpoints', true]])('%s %p is refused', async (name, value) => {
  await expect(select(engine, 'SELECT * { LATERAL { } }', { sources: [], [name]: value })).rejects.toThrow(`${name} must be`);
});
