const { allVariables, inScope, isAlwaysBound, visibleVariables, visitScopes } = require('../src/scope');
const { patternOf } = require('./support');

test.each([
  ['?s :p ?o LATERAL { ?o :q ?x }', ['s', 'o', 'x']],
  ['?s :p ?o MINUS { ?o :q ?x }', ['s', 'o']],
  ['?s :p ?o FILTER(?y) FILTER EXISTS { ?o :q ?x }', ['s', 'o']],
  ['SELECT ?s { ?s :p ?o }', ['s']],
  ['GRAPH ?g { ?s :p+ <<( ?a :q 1 )>> } BIND(?y AS ?x) VALUES ?v { 1 }', ['s', 'a', 'g', 'x', 'v']],
])('in scope in %s are %j', (group, names) => {
  expect([...inScope(patternOf(group))]).toEqual(names);
});

test('a grouping has only its keys and its aggregates in scope', () => {
  const group = patternOf('SELECT (SUM(?o) AS ?sum) { ?s :p ?o } GROUP BY ?s').input.input;
  expect([...inScope(group)]).toEqual(['s', group.aggregates[0].variable.value]);
});

test.each([
  ['?s :p ?o OPTIONAL { ?o :q ?x }', ['s', 'o']],
  ['?s :p ?o MINUS { ?o :q ?x }', ['s', 'o']],
  ['{ ?s :p ?o } UNION { ?s :q ?x }', ['s']],
  ['?s :p 1 LATERAL { ?s :q ?o OPTIONAL { ?o :r ?x } }', ['s', 'o']],
  ['VALUES (?s ?o) { (1 2) (3 UNDEF) }', ['s']],
  ['?s :p 1 BIND(1 / 0 AS ?x)', ['s']],
  ['SELECT ?s ?x { ?s :p ?o }', ['s']],
  ['GRAPH ?x { ?s :p 1 }', ['s', 'x']],
  ['SERVICE :e { ?s :p 1 } SERVICE SILENT :e { ?o :p 1 }', ['s']],
])('%s always binds %j', (group, names) => {
  const pattern = patternOf(group);
  expect(['s', 'o', 'x'].filter(name => isAlwaysBound(pattern, name))).toEqual(names);
});

test('visible variables include those of expressions, and all variables also those that a sub-select hides', () => {
  const pattern = patternOf('{ SELECT ?s { ?s :p ?hidden } } FILTER(?f || EXISTS { ?e :q 1 })');
  expect([...visibleVariables(pattern)].sort()).toEqual(['e', 'f', 's']);
  expect([...allVariables(pattern)].sort()).toEqual(['e', 'f', 'hidden', 's']);
});

describe('visitScopes', () => {
  test.each([
    ['?s :p ?o LATERAL { :here :p 1 }', ['s', 'o']],
    ['?s :p ?o LATERAL { FILTER EXISTS { :here :p 1 } }', ['s', 'o']],
    ['?s :p ?o LATERAL { ?x :q 1 MINUS { :here :p 1 } }', ['s', 'o']],
    ['?s :p ?o LATERAL { ?x :q 1 LATERAL { :here :p 1 } }', ['s', 'o', 'x']],
    ['?s :p ?o LATERAL { SELECT ?s { :here :p 1 } }', ['s']],
    ['?s :p ?o OPTIONAL { LATERAL { :here :p 1 } }', []],
    [':here :p 1 LATERAL { ?s :p ?o }', []],
  ])('in %s, injects into :here %j', (group, names) => {
    let injected;
    visitScopes(patternOf(group), (operation, isInjected) => {
      if (operation.patterns?.[0]?.subject.value.endsWith('here')) {
        injected = ['s', 'o', 'x'].filter(isInjected);
      }
    });
    expect(injected).toEqual(names);
  });

  test('reports a BIND of a variable that is in scope in its input', () => {
    const bind = { ...patternOf('BIND(1 AS ?o)'), input: patternOf('?s :p ?o') };
    const reassigned = [];
    visitScopes(bind, () => {}, ({ value }) => reassigned.push(value));
    expect(reassigned).toEqual(['o']);
  });
});
