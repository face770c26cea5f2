const { parse, toSparql, toSse } = require('@comunica-lateral/query-sparql-lateral');
const { WarningLogger } = require('@comunica-lateral/query-sparql-lateral/lib/WarningLogger');
const { BindingsFactory } = require('@comunica/utils-bindings-factory');
const CASES = require('./cases/jena-forms.json');
const { startEndpoint } = require('./support/endpoint');
const { ENGINES, VERSIONS } = require('./support/engines');
const { bag, PREFIX, select, storeOf } = require('./support/rows');
const { DF, ex } = require('./support/sources');

const DATA = ':a a :T ; :v 1, 2 . :b a :T ; :v 3 . :c a :T .';

describe.each(VERSIONS)('%s', (version) => {
  const engine = ENGINES[version]();
  const rows = async (query, context) => bag(await select(engine, query, { sources: [storeOf(DATA)], ...context }));

  test.each([
    ['?s :v ?o LET (?o := 2)', ['?o=2 ?s=:a']],
    ['let(?o:=3) ?s :v ?o', ['?o=3 ?s=:b']],
    [':b :v ?o LET (?o := 3.0)', []],
    [':b :v ?o LET (?o := ?none) LET # note\n($x := (?o + 1) * 2) FILTER(:!=?x && !(:=?x))', ['?o=3 ?x=8']],
    ['?s a :T OPTIONAL { ?s :v 3 LET (?x := "B" < "a") } FILTER(?x)', ['?s=:b ?x=true']],
    ['?s a :T SERVICE <loop:> { SELECT (COUNT(*) AS ?n) { ?s :v ?v } }', ['?n=0 ?s=:c', '?n=1 ?s=:b', '?n=2 ?s=:a']],
    ['?s a :T OPTIONAL { SERVICE <cache:loop:> { SELECT ?v { { SELECT ?v { ?s :v ?v } } } ORDER BY ?v LIMIT 1 } }', ['?s=:a ?v=1', '?s=:b ?v=3', '?s=:c']],
    ['VALUES ?s { UNDEF } SERVICE <loop:urn:x-arq:self> { SELECT ?v { ?s :v ?v } ORDER BY DESC(?v) LIMIT 1 }', ['?v=3']],
    ['?s :v 3 LATERAL { SERVICE <loop:> { SELECT ?v { ?s :v ?v } } }', ['?s=:b ?v=3']],
    ['?s a :T LATERAL { SERVICE <cache:> { SELECT ?s ?v { ?s :v ?v } ORDER BY ?v LIMIT 1 } }', ['?s=:a ?v=1', '?s=:b ?v=3']],
    ['SERVICE <cache+off:> { ?s :v 3 } SERVICE <concurrent+2:loop:> { SELECT ?v { ?s :v ?v } }', ['?s=:b ?v=3']],
  ])('%s', async (pattern, expected) => {
    const query = `SELECT * { ${pattern} }`;
    expect(await rows(query)).toEqual(expected);
    expect(await rows(toSparql(parse(PREFIX + query)))).toEqual(expected);
  });

  test.each([
    ['?s :v 3 OPTIONAL { LATERAL { SELECT ?s { ?s :v 1 } } }', 'write LATERAL { OPTIONAL {', ['?s=:b']],
    ['?s :v 3 LATERAL { SELECT ?s ?v (COUNT(*) AS ?n) { ?s :v ?v } GROUP BY ?s }', 'projects ?v, which is no key', ['?n=1 ?s=:b']],
  ])('%s gets a warning and its rows', async (pattern, advice, expected) => {
    const warnings = [];
    expect(await rows(`SELECT * { ${pattern} }`, { log: new WarningLogger(message => warnings.push(message)) })).toEqual(expected);
    expect(warnings).toEqual([expect.stringContaining(advice)]);
  });

  test('LET compares with a parameter', async () => {
    const context = () => ({ initialBindings: new BindingsFactory(DF).fromRecord({ s: ex('a') }) });
    expect(await rows('SELECT ?x { VALUES ?x { :a :b } LET (?s := ?x) }', context())).toEqual(['?x=:a']);
  });

  test.each([false, true])('a loop at an endpoint goes in a batch of standard SPARQL (the endpoint has LATERAL: %s)', async (lateral) => {
    const endpoint = await startEndpoint(DATA, { lateral });
    const query = `SELECT * { ?s a :T SERVICE <loop:bulk+10:${endpoint.url}> { SELECT ?v { ?s :v ?v } ORDER BY ?v LIMIT 1 } }`;
    expect(await rows(query)).toEqual(['?s=:a ?v=1', '?s=:b ?v=3']);
    expect(endpoint.queries).toHaveLength(1);
    expect(await rows('SELECT * { ?s :v ?o LET (?o := 2) }', { sources: [endpoint.url] }).finally(endpoint.close)).toEqual(['?o=2 ?s=:a']);
  });

  test.each([
    ['SERVICE <loop:cache+clear:> { }', 'the option "cache+clear"'],
    ['SERVICE <loop:optimize:http://example.org/sparql> { }', 'the option "optimize"'],
    ['?s :v ?o LATERAL { BIND(1 AS ?o) }', 'LET (?o := …)'],
    ['LET (?x = 1)', /line 2/u],
  ])('%s is a syntax error', async (pattern, message) => {
    await expect(rows(`SELECT * { ${pattern} }`)).rejects.toThrow(message);
  });
});

test.each(CASES)('$id prints as the form that it was', ({ id, query }) => {
  const [text, sse] = id.startsWith('let') ? ['LET (', '(assign'] : ['SERVICE <loop:>', '(lateral loop'];
  expect(toSparql(parse(query))).toContain(text);
  expect(toSse(parse(query))).toContain(sse);
});
