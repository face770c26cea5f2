const { correlatedVariables, correlationKeyOf, narrowScope, scopeAfter } = require('../../../src/planner/analysis/correlation');
const { algebraOf, expressionOf } = require('../../support/algebra');
const { scopeWith } = require('../../support/planner');

test('a right side gets the variables that it uses, from the left side and from further out', () => {
  const left = algebraOf('?s :p ?unused OPTIONAL { ?s :q ?x }');
  const inLeft = name => ['s', 'unused', 'x'].includes(name);
  const outer = { ...scopeWith(['outer'], ['perhaps']), repeated: false };
  expect(scopeAfter(outer, left, ['s', 'x', 'outer', 'perhaps', 'free'], inLeft)).toEqual(scopeWith(['s', 'outer'], ['x', 'perhaps']));
});

test('a narrowed scope keeps only the given variables', () => {
  expect(narrowScope(scopeWith(['a', 'b'], ['c', 'd']), ['a', 'c', 'e'])).toEqual(scopeWith(['a'], ['c']));
});

test('a variable is correlated if a pattern or an expression uses it', () => {
  expect(correlatedVariables(algebraOf('?s :p ?o FILTER(?o > ?min)'), scopeWith(['s', 'unused'], ['min'])).sort()).toEqual(['min', 's']);
});

test('a variable that a sub-select hides is not correlated', () => {
  const project = { type: 'project', variables: [expressionOf('?o').term], input: algebraOf('?s :p ?o') };
  expect(correlatedVariables(project, scopeWith(['s', 'o']))).toEqual(['o']);
});

test('a key tells whether the pattern has MINUS', () => {
  expect(correlationKeyOf(algebraOf('?s :p ?o'), ['s'])).toEqual({ variables: ['s'], hasMinus: false });
  expect(correlationKeyOf(algebraOf('?s :p ?o MINUS { ?a :q ?b }'), ['s'])).toEqual({ variables: ['s'], hasMinus: true });
});
