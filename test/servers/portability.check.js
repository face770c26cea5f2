// The witnesses for the rules in planner/analysis/portability.ts: queries that a real server answers wrongly, and this engine rightly.
// If a newer server gets one right, its rule may be due to go.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { BindingsFactory } = require('@comunica/utils-bindings-factory');
const { startEndpoint } = require('../support/endpoint');
const { ENGINES } = require('../support/engines');
const { bag, EX, PREFIX, select } = require('../support/rows');
const { DF } = require('../support/sources');
const { askDirectly, SERVERS } = require('./start');

const DATA = `:a a :T ; :p :x, :y ; :ok :x ; :n 1, 2 . :b a :T ; :p :x ; :n 3 . :c a :T . :x :q 1, 2 ; :p :z . :y :q 3 .
  :g { :a :p :x . :x :p :y } :h { :b :p :y . :a :q 1 }`;

const rowsOf = (name, ...values) => values.map(value => ({ [name]: value }));
const countOf = (group, counted = '*') => `SELECT (COUNT(${counted}) AS ?count) { ${group} }`;

/** For each server: the rule, a group, its right rows, and its data if that is not `DATA`. */
const WITNESSES = {
  Fuseki: [
    ['emptyGroup', '?s :p :x { LATERAL { SELECT ?s ?n { ?s :n ?n } ORDER BY ?n LIMIT 1 } } UNION { ?s :n 9 }', [{ s: ':a', n: 1 }]],
    ['scopeInExists', '?s :n ?v FILTER NOT EXISTS { ?a :p ?c LATERAL { ?d ?v ?s . ?c :q ?d } }',
      [{ s: ':a', v: 1 }, { s: ':a', v: 2 }, { s: ':b', v: 3 }]],
    ['wrongBindJoin', '{ SELECT ?s { ?s :n ?n } } { SELECT DISTINCT ?s { ?s :p ?o } }', rowsOf('s', ':a', ':a', ':b')],
    ['wrongBindJoin', '?s :n ?v LATERAL { :a :ok :x OPTIONAL { SELECT ?s ?v { ?s ?v ?o . ?x :q ?n } GROUP BY ?s ?v } }',
      [{ s: ':a', v: 1 }, { s: ':a', v: 2 }, { s: ':b', v: 3 }]],
  ],
  Oxigraph: [
    ['ungroundedGraph', 'GRAPH ?g { VALUES ?n { 1 } }', [{ g: ':g', n: 1 }, { g: ':h', n: 1 }]],
    ['ungroundedGraph', 'GRAPH ?g { SELECT ?s { ?s :q ?o } }', [{ g: ':h', s: ':a' }]],
    ['ungroundedGraph', 'GRAPH ?g { GRAPH :h { ?s :q 1 } }', [{ g: ':g', s: ':a' }, { g: ':h', s: ':a' }]],
    ['ungroundedGraph', 'GRAPH ?g { ?s :p :y MINUS { ?x :q ?n } }', [{ g: ':g', s: ':x' }, { g: ':h', s: ':b' }]],
    ['graphVariableInside', 'GRAPH ?g { ?s :p ?o FILTER(BOUND(?g)) }', []],
    ['countDistinctRows', countOf('?s :p []', 'DISTINCT *'), [{ count: 3 }]],
  ],
  RDF4J: [
    ['scopeInExists', '?s a :T FILTER EXISTS { SELECT ?o { ?s :p ?o } }', rowsOf('s', ':a', ':b', ':c')],
    ['scopeInExists', '?s a :T FILTER EXISTS { ?s :p ?o BIND(:x + 1 AS ?m) }', rowsOf('s', ':a', ':b')],
    ['ungroundedGraph', 'GRAPH ?g { OPTIONAL { ?s :q 1 } }', [{ g: ':g' }, { g: ':h', s: ':a' }]],
    ['joinOnUnbound', '?s :ok ?o BIND(?o + 1 AS ?n) :y :q ?n', [{ s: ':a', o: ':x', n: 3 }]],
    ['wrongBindJoin', '?s :n 3 OPTIONAL { :a :p ?o MINUS { ?s :ok ?o } }', [{ s: ':b', o: ':y' }]],
    ['wrongBindJoin', '?s a :T OPTIONAL { { SELECT ?x { ?x :ok ?o } GROUP BY ?x } FILTER(?s = ?x) }',
      [{ s: ':a', x: ':a' }, { s: ':b' }, { s: ':c' }]],
    ['emptyGroup', countOf(''), [{ count: 1 }]],
  ],
  Blazegraph: [
    ['nestedExists', '?s :p ?o FILTER EXISTS { ?x :q ?n FILTER EXISTS { ?s :ok ?o } }', [{ s: ':a', o: ':x' }]],
    ['nestedExists', '?s :n ?n FILTER(?n = 3 || NOT EXISTS { ?s :p ?o FILTER NOT EXISTS { ?o :p ?z } })', [{ s: ':b', n: 3 }]],
    ['ungroundedGraph', 'GRAPH ?g { :a :p+ ?o }', [{ g: ':g', o: ':x' }, { g: ':g', o: ':y' }]],
    ['incompleteValues', countOf('VALUES ?s { }'), [{ count: 0 }]],
    ['blankNodeCall', countOf('?s a :T BIND(BNODE() AS ?b)', 'DISTINCT ?b'), [{ count: 3 }]],
  ],
  Virtuoso: [
    ['scopeInExists', '?s a :T FILTER EXISTS { VALUES ?s { :a } }', [{ s: ':a' }]],
    ['scopeInExists', ':a :p ?o FILTER NOT EXISTS { :a :p :y VALUES ?x { :y :x } FILTER(sameTerm(?o, :y)) }', [{ o: ':x' }]],
    ['scopeInExists', ':a :p ?o FILTER NOT EXISTS { :a :p ?o BIND(:k AS ?x) FILTER(sameTerm(?o, :y)) }', [{ o: ':x' }]],
    ['scopeInExists', ':a :p ?o FILTER EXISTS { ?x :p ?z MINUS { ?x :ok ?o } }', rowsOf('o', ':x', ':y')],
    ['nestedExists', '?s :r ?a FILTER NOT EXISTS { ?a :p ?b FILTER EXISTS { ?x :p ?a FILTER(sameTerm(?a, 2)) } }',
      [{ s: ':a', a: ':b' }], ':a :r :b . :b :p :a . :c :p 2 .'],
    ['ungroundedGraph', 'GRAPH :absent { :a :p :x FILTER EXISTS { ?s :p ?o } } BIND(1 AS ?n)', []],
    ['ungroundedGraph', 'GRAPH :absent { :a :p :x MINUS { :a :q ?o } } BIND(1 AS ?n)', []],
    ['nestedRepeat', ':a (:p/:q?)+ ?o', rowsOf('o', ':x', ':y', ':z', 1, 2, 3)],
    ['nestedRepeat', '?s (!:n)+ :z', rowsOf('s', ':a', ':b', ':x')],
    ['incompleteValues', ':a :ok ?o VALUES ?s { :a UNDEF } FILTER(isIRI(?s))', [{ s: ':a', o: ':x' }]],
    ['joinOnUnbound', '?s :p :x OPTIONAL { ?s :ok ?o } :b :p ?o', [{ s: ':a', o: ':x' }, { s: ':b', o: ':x' }]],
    ['wrongBindJoin', '?s :n ?n { ?s :ok :x FILTER(!BOUND(?n)) }', [{ s: ':a', n: 1 }, { s: ':a', n: 2 }]],
    ['wrongBindJoin', '?s :n 3 { :a :p ?o MINUS { ?s :ok ?o } }', [{ s: ':b', o: ':y' }]],
    ['wrongBindJoin', '?s a :T MINUS { SELECT ?s (COUNT(*) AS ?n) { ?s :p ?o } GROUP BY ?s }', [{ s: ':c' }]],
    ['wrongBindJoin', '?s a :T OPTIONAL { SELECT ?s ?n { ?s :n ?n } ORDER BY DESC(?n) LIMIT 1 }',
      [{ s: ':a' }, { s: ':b', n: 3 }, { s: ':c' }]],
    ['overJoinedSubSelect', '?s a :T OPTIONAL { SELECT ?x { ?x :p ?o } GROUP BY ?x } FILTER(?s = ?x)',
      [{ s: ':a', x: ':a' }, { s: ':b', x: ':b' }]],
    ['disjointMinus', '?s a :T MINUS { ?x :p ?o }', rowsOf('s', ':a', ':b', ':c')],
    ['joinedSelfLoop', '?s :p ?s OPTIONAL { ?s :q ?n }', []],
    ['joinedSelfLoop', '?s :p ?s . ?x :q ?n', []],
    ['emptyGroup', '{ } UNION { ?s :n 3 }', [{}, { s: ':b' }]],
    ['emptyGroup', 'BIND(1 AS ?n) FILTER EXISTS { :c :p ?o }', []],
    ['countDistinctRows', countOf('?s :n ?a, ?b', 'DISTINCT *'), [{ count: 9 }], ':a :n 1, 2, 3 .'],
  ],
};

const work = fs.mkdtempSync(path.join(os.tmpdir(), 'lateral-portability-'));
afterAll(() => fs.rmSync(work, { recursive: true }));

describe.each(Object.keys(WITNESSES))('%s', (name) => {
  const engine = ENGINES['Comunica 5']();
  let server;
  beforeAll(async () => {
    server = await SERVERS[name](fs.mkdtempSync(path.join(work, 'server-')));
  });
  afterAll(() => server?.close());

  const throughEngine = (url, query, context) => select(engine, query, { sources: [{ type: 'sparql', value: url }], ...context }).then(bag);
  const directly = (url, query) => askDirectly(url, PREFIX + query).then(bag, error => error.message);

  const witnesses = WITNESSES[name].map(([rule, group, rows, data = DATA]) => [rule, group, rows, data]);
  test.each(witnesses)('%s: %s', async (_rule, group, rows, data) => {
    const url = await server.load(data);
    expect(await throughEngine(url, `SELECT * { LATERAL { ${group} } }`)).toEqual(bag(rows));
    expect(await directly(url, `SELECT * { ${group} }`)).not.toEqual(bag(rows));
  });

  if (name === 'Oxigraph') {
    test('serviceInLateral: a sub-select in a SERVICE on the right side', async () => {
      const url = await server.load(':a a :T . :b a :T .');
      const target = await startEndpoint(':a :n 1, 2 . :b :n 3 .');
      const query = `SELECT * { ?s a :T LATERAL { SERVICE <${target.url}> { SELECT ?s ?n { ?s :n ?n } ORDER BY DESC(?n) LIMIT 1 } } }`;
      const [ours, theirs] = await Promise.all([throughEngine(url, query), directly(url, query)]).finally(target.close);
      expect(ours).toEqual(bag([{ s: ':a', n: 2 }, { s: ':b', n: 3 }]));
      expect(theirs).toEqual(bag([{ s: ':b', n: 3 }]));
    });
  }

  if (name === 'Fuseki') {
    test('reassignedInLateral: a variable of initialBindings on both sides', async () => {
      const url = await server.load(DATA);
      const initialBindings = new BindingsFactory(DF).fromRecord({ s: DF.namedNode(`${EX}b`) });
      expect(await throughEngine(url, 'SELECT * { ?s a :T LATERAL { ?s :n ?n } }', { initialBindings })).toEqual(bag([{ s: ':b', n: 3 }]));
      expect(await directly(url, 'SELECT * { VALUES ?s { :b } ?s a :T LATERAL { VALUES ?s { :b } ?s :n ?n } }')).toMatch(/^HTTP 400/u);
    });
  }
});
