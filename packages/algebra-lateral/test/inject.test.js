const { DF, freshVariables, integer } = require('../src/build');
const { inject, matchesZeroLength } = require('../src/inject');
const { iri, patternOf, rowOf, sse } = require('./support');

function injected(group, terms) {
  const result = inject(patternOf(group), rowOf(terms), freshVariables(new Set()));
  return result && sse(result);
}

const tripleTerm = DF.quad(iri('a'), iri('b'), iri('c'));

describe('with ?s bound to :a', () => {
  test.each([
    ['patterns and expressions get the value',
      '?s :p ?o FILTER(?o != ?s && BOUND(?s))', ':a :p ?o FILTER(?o != :a && true)'],
    ['GRAPH, SERVICE and EXISTS get the value',
      'GRAPH ?s { SERVICE ?s { FILTER EXISTS { ?s :p ?o } } }', 'GRAPH :a { SERVICE :a { FILTER EXISTS { :a :p ?o } } }'],
    ['a sub-select that projects it gets the value, and no longer projects it',
      'SELECT ?s ?o { ?s :p ?o } LIMIT 1', 'SELECT ?o { :a :p ?o } LIMIT 1'],
    ['a sub-select that hides it stays',
      'SELECT ?o { ?s :p ?o }', 'SELECT ?o { ?s :p ?o }'],
    ['VALUES keeps its compatible rows',
      'VALUES (?s ?n) { (:a 1) (:b 2) (UNDEF 3) }', 'VALUES ?n { 1 3 }'],
    ['an assignment to it becomes a test',
      'BIND(?o AS ?s)', 'FILTER(COALESCE(sameTerm(?o, :a), true))'],
    ['both sides of MINUS still share a variable',
      '?s :p ?o MINUS { ?s :q ?x }', ':a :p ?o BIND(1 AS ?shared_1) MINUS { :a :q ?x BIND(1 AS ?shared_1) }'],
    ['ORDER BY loses the keys that are constant',
      'SELECT ?s ?o { ?s :p ?o } ORDER BY DESC(?s) ?o', 'SELECT ?o { :a :p ?o } ORDER BY ?o'],
    ['ORDER BY goes if all its keys are constant',
      'SELECT ?s ?o { ?s :p ?o } ORDER BY ?s', 'SELECT ?o { :a :p ?o }'],
    ['GROUP BY keeps its other keys',
      'SELECT ?s ?o { ?s :p ?o } GROUP BY ?s ?o', 'SELECT ?o { :a :p ?o } GROUP BY ?o'],
    ['a path that needs a triple gets the value',
      '?s :p+ ?o', ':a :p+ ?o'],
    ['a path of length zero between variables only matches a node of the graph',
      '?s :p* ?o', ':a :p* ?o FILTER EXISTS { { :a ?p_1 ?o_1 } UNION { ?s_1 ?p_2 :a } }'],
    ['a path of length zero to a constant needs no such test',
      '?s :p* :b', ':a :p* :b'],
  ])('%s', (_, before, after) => {
    expect(injected(before, { s: iri('a') })).toBe(sse(patternOf(after)));
  });

  test('GROUP BY ?s gets a constant key and a count, so that no rows give no group', () => {
    expect(injected('SELECT ?s { ?s :p ?o } GROUP BY ?s', { s: iri('a') }))
      .toBe('(project () (filter (> ?size_1 0) (group (?key_1) ((?size_1 (count))) (extend ((?key_1 1)) (bgp (triple :a :p ?o))))))');
  });
});

test('a triple term that becomes the subject of another moves to a filter', () => {
  expect(injected('?x :p <<( ?s :q ?o )>>', { s: tripleTerm }))
    .toBe(sse(patternOf('?x :p <<( ?subject_1 :q ?o )>> FILTER(sameTerm(?subject_1, <<( :a :b :c )>>))')));
});

test.each([
  ['a blank node', '?x :p ?s', DF.blankNode('b')],
  ['a malformed IRI', '?x :p ?s', DF.namedNode('urn:a b')],
  ['a literal as subject', '?s :p ?o', integer(1)],
  ['a literal as predicate', '?x ?s ?o', integer(1)],
  ['a literal as graph', 'GRAPH ?s { ?x :p ?o }', integer(1)],
  ['a literal as the subject of a triple term in a path', '?x :p+ <<( ?s :q ?o )>>', integer(1)],
  ['a triple term as the subject of another in an expression', 'FILTER(?x = <<( ?s :q :o )>>)', tripleTerm],
])('SPARQL cannot express the injection of %s', (_, group, s) => {
  expect(injected(group, { s })).toBeUndefined();
});

test('a blank node does no harm in a variable that the pattern cannot see', () => {
  expect(injected('SELECT ?o { ?s :p ?o }', { s: DF.blankNode('b') })).toBe('(project (?o) (bgp (triple ?s :p ?o)))');
});

test.each([
  [':p*', true], [':p?', true], [':p+', false], ['!:p', false], ['(:p?)+', true], ['(^:p*)+', true],
  [':p|:q*', true], [':p|:q', false], [':p?/:q*', true], [':p/:q*', false],
])('whether the path %s matches at length zero is %s', (path, expected) => {
  expect(matchesZeroLength(patternOf(`?s ${path} ?o`).predicate)).toBe(expected);
});
