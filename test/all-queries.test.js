// Queries without LATERAL: the ready engine takes them, and the plugin only if it is asked to.
const { QueryEngine, parse } = require('@comunica-lateral/query-sparql-lateral');
const { WarningLogger } = require('@comunica-lateral/query-sparql-lateral/lib/WarningLogger');
const { passTestVoid, failTest } = require('@comunica/core');
const { PLAIN_CASES } = require('./cases');
const { actorOf, ENGINES, STOCK, VERSIONS, withPluginAlone } = require('./support/engines');
const { temporaryFiles } = require('./support/files');
const { bag, PREFIX, select, spell, storeOf, toRow } = require('./support/rows');
const { slowSource, times } = require('./support/sources');

const engine = ENGINES['Comunica 5']();
const save = temporaryFiles();
const EXACT = 'SELECT (9007199254740993 + 2 AS ?n) { }';

async function triples(query, data) {
  const quads = await (await engine.queryQuads(PREFIX + query, { sources: [storeOf(data)] })).toArray();
  return quads.map(({ subject, predicate, object }) => [subject, predicate, object].map(spell).join(' ')).sort();
}

describe('with the plugin alone', () => {
  test.each(PLAIN_CASES.filter(({ query }) => !query.includes('LATERAL')))('$id has stock\'s answer', async ({ query, data }) => {
    const [ours, stock] = await Promise.all([withPluginAlone(), STOCK['Comunica 5']()]
      .map(each => select(each, query, { sources: [storeOf(data)] }).catch(error => error.message)));
    expect(ours).toEqual(stock);
  });

  test('lateralAllQueries opts in, for a text and for algebra, and only for that query', async () => {
    const plugin = withPluginAlone();
    const exact = async (query, lateralAllQueries) =>
      (await (await plugin.queryBindings(query, { sources: [], lateralAllQueries })).toArray())[0].get('n').value === '9007199254740995';
    expect([await exact(EXACT, true), await exact(parse(EXACT), true), await exact(EXACT)]).toEqual([true, true, false]);
    await expect(exact(EXACT, 'yes')).rejects.toThrow('lateralAllQueries must be true or false');
  });
});

test('the ready engine opts out by lateralAllQueries: false', async () => {
  expect(await select(engine, EXACT, { sources: [], lateralAllQueries: false })).not.toEqual(await select(engine, EXACT, { sources: [] }));
});

test.each([
  'SELECT * { GRAPH ?g { } }',
  'SELECT * { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s :p ?o } } }',
  'SELECT (COUNT(DISTINCT *) AS ?n) { GRAPH :h { ?s :p [] } }',
])('the algebra that the ready engine\'s parse gives for %s has the rows of the text', async (query) => {
  const sources = [storeOf(':g { :a :p 1 } :h { :b :p 2, 3 }')];
  const rows = await (await engine.queryBindings(parse(PREFIX + query), { sources })).toArray();
  expect(bag(rows.map(toRow))).toEqual(bag(await select(engine, query, { sources })));
});

test('a custom parser that comes before Comunica\'s still gets the queries that it takes', async () => {
  const own = ENGINES['Comunica 5']();
  const stock = actorOf(own, 'query-parse/actors#sparql');
  const custom = {
    name: 'urn:user:parser',
    test: async ({ query }) => query.endsWith('MAGIC') ? passTestVoid() : failTest('no magic'),
    runObservable: async () => ({ operation: parse(EXACT) }),
  };
  stock.bus.subscribe(custom);
  stock.bus.addDependencies(custom, [stock]);
  expect(await select(own, 'MAGIC', { sources: [] })).toEqual([{ n: '9007199254740995' }]);
});

test('a file is loaded into the compact store, and is read from there', async () => {
  const { data } = await engine.explain('SELECT * { ?s ?p ?o }', { sources: [save('held.ttl', `${PREFIX}:a :p 1 .`)] }, 'physical');
  expect(data).toMatch(/pattern\(\?s \?p \?o; memory: .*held.ttl is a plain file/u);
});

describe('DESCRIBE', () => {
  const data = ':a :n 1 . :b :n 2 ; :to :c . :c :n 3 .';

  test.each([
    ['DESCRIBE ?s { ?s :n ?n } ORDER BY DESC(?n) LIMIT 1', [':c :n 3']],
    ['DESCRIBE ?unbound { ?s :n ?n }', []],
    ['DESCRIBE :a ?o ?n ?unbound { ?s :to ?o ; :n ?n }', [':a :n 1', ':c :n 3']],
    ['DESCRIBE * { ?s :to ?o }', [':b :n 2', ':b :to :c', ':c :n 3']],
  ])('%s', async (query, expected) => {
    expect(await triples(query, data)).toEqual(expected);
  });
});

test('the blank nodes of a template are new for each solution, however their labels end', async () => {
  const [template, where] = ['{ _:a :p _:a1 }', `{ VALUES ?n { ${times(12, String)} } }`];
  const store = storeOf('');
  await engine.queryVoid(`${PREFIX}INSERT ${template} WHERE ${where}`, { sources: [store] });
  const constructed = await (await engine.queryQuads(`${PREFIX}CONSTRUCT ${template} ${where}`, { sources: [] })).toArray();
  for (const quads of [store.getQuads(), constructed]) {
    expect(new Set(quads.flatMap(({ subject, object }) => [subject.value, object.value])).size).toBe(24);
  }
});

test('BNODE of one string is another node in each row that an aggregate reads', async () => {
  expect(await select(engine, 'SELECT (COUNT(DISTINCT BNODE("x")) AS ?n) { VALUES ?v { 1 2 3 } }', { sources: [] })).toEqual([{ n: '3' }]);
});

test('an update\'s WHERE has our values, and sees the updates before it', async () => {
  const store = storeOf(':g { :a :n "apple", "Zebra" }');
  await engine.queryVoid(`${PREFIX}ADD :g TO DEFAULT ; INSERT { :a :first ?n } WHERE { SELECT ?n { :a :n ?n } ORDER BY ?n LIMIT 1 }`, { sources: [store] });
  expect(await select(engine, 'SELECT ?n { :a :first ?n }', { sources: [store] })).toEqual([{ n: '"Zebra"' }]);
});

describe.each(VERSIONS)('SELECT * on %s', (version) => {
  test.each([
    ['?s ?p ?o', 's p o'],
    ['?z :p ?y BIND(1 AS ?b) OPTIONAL { ?y :q ?a } MINUS { ?m :r ?z } FILTER(?f)', 'z y b a'],
    ['GRAPH ?g { ?s :p ?o } { SELECT ?y ?x { ?x :p ?y ; :q ?hidden } }', 'g s o y x'],
    ...version === 'Comunica 5' ? [['?s :p [ :q ?inner ] ; ^:r ?back { SELECT * { ?m ^:p ?c } } } VALUES ?last { 1', 's inner back m c last']] : [],
  ])('lists the columns of %s as %s', async (where, columns) => {
    const result = await ENGINES[version]().query(`${PREFIX}SELECT * { ${where} }`, { sources: [], lateralAllQueries: true });
    expect((await result.metadata()).variables.map(({ value }) => value).join(' ')).toBe(columns);
  });
});

describe('a warning', () => {
  async function warningsOf(query, context) {
    const warnings = [];
    const sources = [storeOf(':a :n 1 ; :v 1 . :b :n 2 . :c :n 3 . :g { :a :n 1 }')];
    await select(engine, query, { sources, log: new WarningLogger(message => warnings.push(message)), ...context });
    return warnings;
  }

  test.each([
    ['SELECT (SUM(?v) AS ?t) { ?s :n ?n OPTIONAL { ?s :v ?v } }', 'SUM(COALESCE(?v, 0))'],
    ['SELECT (MAX(?v + 1) AS ?t) { ?s :n ?n OPTIONAL { ?s :v ?v } }', 'FILTER(BOUND('],
    ['SELECT (REPLACE(STR(?n), "x*", "") AS ?r) { ?s :n ?n }', 'write + in place of *'],
    ['SELECT * { ?s :n ?n FILTER(REGEX(STR(?n), "(?i)a")) }', 'give flags as the last argument'],
    ['SELECT * { GRAPH ?g { ?s :n ?n FILTER(?g = :g) } }', 'Move the FILTER'],
    ['SELECT * { ?s :n ?n FILTER EXISTS { SELECT ?v { ?s :v ?v } } }', 'Add ?s to that SELECT'],
  ])('comes once for %s, and says what to write', async (query, advice) => {
    expect(await warningsOf(query)).toEqual([expect.stringContaining(advice)]);
    expect(await warningsOf(query, { lateralWarnings: false })).toEqual([]);
  });

  test('does not come for a COUNT, nor where all rows have a value', async () => {
    expect(await warningsOf('SELECT (COUNT(?v) AS ?c) (SUM(?n) AS ?t) { ?s :n ?n OPTIONAL { ?s :v ?v } }')).toEqual([]);
  });
});

test('an unknown function is reported before a file is read, and a given one is called only for the rows', async () => {
  const [query, ready, called] = ['SELECT ?s { ?s :p ?o FILTER(:f(?o)) }', new QueryEngine(), jest.fn(([term]) => term)];
  await expect(select(ready, query, { sources: [save('broken.ttl', 'no Turtle')] })).rejects.toThrow('http://example.org/f');
  const context = { sources: [save('whole.ttl', `${PREFIX}:a :p true .`)], extensionFunctions: { 'http://example.org/f': called } };
  expect(await select(ready, query, context)).toEqual([{ s: ':a' }]);
  expect(called).toHaveBeenCalledTimes(1);
});

describe('the work for 400 subjects stays linear', () => {
  const DATA = times(400, n => `:p${n} :id ${n} ; :city :c${n % 4} ; :knows :p${n + 1} . :o${n} :ref ${n + 1} .
    :g${n} { :p${n} :a 1 ; :b 2 } :r${n} <http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies> <<( :p${n} :city :c${n % 4} )>> .`);
  const KEYED = '?o :ref ?i BIND(?i - 1 AS ?k)';

  test.each([
    [`{ ?s :id ?j BIND(?j + 0 AS ?k) } { ${KEYED} }`, 400],
    [`?s :id ?k OPTIONAL { ${KEYED} }`, 400],
    [`?s :id ?k MINUS { ${KEYED} }`, 0],
    [`?s :id ?k FILTER EXISTS { ${KEYED} }`, 400],
    ['?s :id ?j OPTIONAL { ?s :none ?i } MINUS { ?o :ref ?i }', 400],
    ['?s :id ?j MINUS { :p0 :knows+ ?s }', 1],
    ['?s :city ?c FILTER NOT EXISTS { ?t :city ?c ; :id ?i FILTER(?i < 0) }', 400],
    ['?s :id ?j GRAPH ?g { { ?s :a ?v } UNION { ?s :b ?v FILTER(?v > 0) } }', 800],
    ['?s :id ?j LATERAL { ?r <http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies> <<( ?s :city ?c )>> }', 400],
  ])('in %s', async (where, count) => {
    const query = `SELECT * { ${where} }`;
    const store = storeOf(DATA);
    const { data } = await engine.explain(PREFIX + query, { sources: [store] }, 'physical');
    const counts = [...data.matchAll(/(\d+) calls?, (\d+) rows?/gu)].flatMap(([, calls, rows]) => [Number(calls), Number(rows)]);
    expect(await select(engine, query, { sources: [store] })).toHaveLength(count);
    expect(Math.max(...counts)).toBeLessThan(20 * 400);
  });

  test.each([
    ['?s :knows+ ?o FILTER(?s = :p398)', ['?o=:p399 ?s=:p398', '?o=:p400 ?s=:p398']],
    ['?s :city ?c { SELECT ?s { ?s :id 7 } }', ['?c=:c3 ?s=:p7']],
  ])('and %s reads only a few quads of an RDF/JS source', async (where, expected) => {
    const source = slowSource(DATA, 0);
    expect(bag(await select(engine, `SELECT * { ${where} }`, { sources: [source] }))).toEqual(expected);
    expect(source.quads).toBeLessThan(10);
  });
});

test('lookups in all graphs of a store keep their order once the predicate is hashed', async () => {
  const quads = times(300, n => `:s${n % 50} a :T . :g${n * 7 % 11} { :s${n % 50} :p ${n * 13 % 17}, ${n % 5} }`);
  const [store, query] = [storeOf(quads), 'SELECT * { ?s a :T LATERAL { GRAPH ?g { ?s :p ?o } } }'];
  expect((await engine.explain(PREFIX + query, { sources: [store] }, 'physical')).data).toContain('quads hashed');
  expect(await select(engine, query, { sources: [store] })).toEqual(await select(engine, query, { sources: [store], lateralMemory: 0 }));
});

test.each([
  ['?s :q ?y BIND(BOUND(?e) AS ?seen)', { s: ':b', y: ':c', seen: false }],
  ['SELECT ?e ?seen { ?e :n ?seen } ORDER BY ?seen LIMIT 1', {}],
])('a joined row does not reach OPTIONAL { %s } inside another OPTIONAL', async (inner, added) => {
  const sources = [storeOf(':a a :T ; :p :b ; :n 2 . :b :q :c ; :n 1 .')];
  expect(bag(await select(engine, `SELECT * { ?e a :T OPTIONAL { ?e :p ?x OPTIONAL { ${inner} } } }`, { sources })))
    .toEqual(bag([{ e: ':a', x: ':b', ...added }]));
});
