const { conjuncts, hasExists, isPure, readVariables, withConditions } = require('../../../src/planner/analysis/expressions');
const { algebraOf, expressionOf, sse } = require('../../support/algebra');

test.each([
  ['?a + 1 > xsd:integer(?b)', true, false],
  ['NOW() > ?a', true, false],
  ['?a < RAND()', false, false],
  [':extension(?a)', false, false],
  ['?a || NOT EXISTS { ?s :p ?o }', false, true],
])('%s is pure: %s, and has EXISTS: %s', (text, pure, exists) => {
  expect([isPure(expressionOf(text)), hasExists(expressionOf(text))]).toEqual([pure, exists]);
});

test('an expression reads its own variables and those that its EXISTS can see, each once', () => {
  expect(readVariables(expressionOf('?a > ?b && EXISTS { SELECT ?a ?c { ?a ?c ?hidden } }')).sort()).toEqual(['a', 'b', 'c']);
});

test('a condition is split at && but not at ||', () => {
  expect(conjuncts(expressionOf('?a && (?b && ?c) && (?d || ?e && ?f)'))).toEqual(['?a', '?b', '?c', '?d || ?e && ?f'].map(expressionOf));
});

test('conditions are joined into one FILTER, and none into no FILTER', () => {
  const input = algebraOf('?s :p ?o');
  expect(sse(withConditions(input, ['?a', '?b', '?c'].map(expressionOf)))).toBe('(filter (&& (&& ?a ?b) ?c) (bgp (triple ?s :p ?o)))');
  expect(withConditions(input, [])).toBe(input);
});
