const { DF, integer } = require('../src/build');
const { sealWithInitialBindings } = require('../src/initial-bindings');
const { iri, patternOf, queryOf, sse } = require('./support');

/** The right side of `LATERAL { group }` once `initialBindings` bind `?s`. */
function bound(group, value = iri('a')) {
  const sealed = sealWithInitialBindings(patternOf(`LATERAL { ${group} }`), [[DF.variable('s'), value]]);
  return sse(sealed.metadata.pattern.input[1]);
}

test.each([
  ['a pattern is joined with the value', '?s :p ?o', 'VALUES ?s { :a } ?s :p ?o'],
  ['a pattern without the variable stays', '?x :p ?o', '?x :p ?o'],
  ['an expression gets the value', 'BIND(?s AS ?x) FILTER(BOUND(?s))', 'BIND(:a AS ?x) FILTER(true)'],
  ['a path gets the value as a constant', '?s :p* ?o', 'VALUES ?s { :a } :a :p* ?o'],
  ['GRAPH is joined with the value', 'GRAPH ?s { ?x :p ?o }', 'VALUES ?s { :a } GRAPH ?s { ?x :p ?o }'],
  ['a SERVICE of only triples gets the value as a constant', 'SERVICE :e { ?s :p ?o }', 'VALUES ?s { :a } SERVICE :e { :a :p ?o }'],
  ['a LET gets the value from a left side', 'LET (?s := :b)', 'LATERAL { VALUES ?s { :a } LET (?s := :b) }'],
  ['a sub-select that does not project the variable gets the value', 'SELECT ?o { ?s :p ?o }', 'SELECT ?o { VALUES ?s { :a } ?s :p ?o }'],
  ['a projected variable is bound below ORDER BY',
    'SELECT ?s { ?x :p ?o } ORDER BY ?o', 'SELECT ?s { ?x :p ?o VALUES ?s { :a } } ORDER BY ?o'],
  ['a variable that is hidden from a left side is another variable',
    '?s :p ?o LATERAL { SELECT ?x { ?s :q ?x } }', 'VALUES ?s { :a } ?s :p ?o LATERAL { SELECT ?x { ?s :q ?x } }'],
])('with ?s bound to :a, %s', (_, before, after) => {
  expect(bound(before)).toBe(sse(patternOf(after)));
});

test('a SERVICE gets a VALUES for a value that cannot stand in its triples', () => {
  expect(bound('SERVICE :e { ?s :p ?o }', integer(1))).toBe(sse(patternOf('SERVICE :e { VALUES ?s { 1 } ?s :p ?o }')));
});

test.each([['BIND', 'BIND(1 AS ?s)'], ['VALUES', 'VALUES ?s { 1 }']])('%s may not assign a bound variable', (clause, group) => {
  expect(() => bound(group)).toThrow(`Tried to bind variable ?s in a ${clause} operator`);
});

test('without bindings the clause is only sealed, with the prefixes of its text', () => {
  const text = 'PREFIX ex: <urn:ex:> SELECT ?s { LATERAL { ?s ex:p ?o } }';
  const query = queryOf(text);
  expect(sealWithInitialBindings(query, undefined, text).metadata).toEqual({ pattern: query, prefixes: { ex: 'urn:ex:' } });
});
