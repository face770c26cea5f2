const { algebraOf, sse } = require('../../../evaluator-lateral/test/support/algebra');
const { repeatableForm } = require('../../src/planner/repeatable');

test.each([
  ['SELECT ?e { ?e :at ?t } ORDER BY ?t LIMIT 1', 'SELECT ?e { ?e :at ?t } ORDER BY ?t STR(?e) ?e LIMIT 1'],
  ['SELECT DISTINCT ?t { ?e :at ?t } LIMIT 1', 'SELECT DISTINCT ?t { ?e :at ?t } ORDER BY STR(?t) ?t LIMIT 1'],
  ['SELECT REDUCED ?t { ?e :at ?t }', 'SELECT DISTINCT ?t { ?e :at ?t }'],
  ['SELECT (SAMPLE(?t) AS ?any) { ?e :at ?t }', 'SELECT (COUNT(?t) AS ?any) { ?e :at ?t }'],
  ['?e :at ?t FILTER(RAND() < ?t)', '?e :at ?t FILTER(COALESCE(1) < ?t)'],
])('%s becomes %s', (before, after) => {
  expect(sse(repeatableForm(algebraOf(before)))).toBe(sse(algebraOf(after)));
});

test('an operation that leaves no choice stays itself', () => {
  const operation = algebraOf('SELECT (MAX(?t) AS ?last) { ?e :at ?t }');
  expect(repeatableForm(operation)).toBe(operation);
});
