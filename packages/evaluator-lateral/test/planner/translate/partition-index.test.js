const { conjuncts } = require('../../../src/planner/analysis/expressions');
const { findPartitionIndex } = require('../../../src/planner/translate/partition-index');
const { algebraOf, expressionOf } = require('../../support/algebra');
const { planningContext, scopeWith, translatedLines } = require('../../support/planner');

const find = (group, filter, scope) =>
  findPartitionIndex(algebraOf(group), conjuncts(expressionOf(filter)), scope, () => true, planningContext());
const lines = (group, injected) => translatedLines(group, planningContext(), scopeWith(injected));

test('an inequality with the left row is a binary search, in a partition for each value of the other correlated variables', async () => {
  expect(await lines('?k :at ?u FILTER(?u < ?t)', ['k', 't']))
    .toEqual(['partition-index(for each ?k, by binary search ?u < ?t)', '  pattern(?k :at ?u)']);
});

test('an equality with the left row is a hash lookup, also of an expression', async () => {
  expect(await lines('?s :name ?n FILTER(LCASE(?n) = ?q)', ['q']))
    .toEqual(['partition-index(by hash LCASE(?n) = ?q)', '  pattern(?s :name ?n)']);
});

test('the index is sorted by the expression with the most inequalities, each read from its side', () => {
  const { node, conditions } = find('?a :p ?b', '?a < ?t && ?from <= ?b && ?b < ?t', scopeWith(['from', 't']));
  expect(node.rangeConditions.map(({ indexed, operator, probes }) => [indexed.term.value, operator, probes[0].term.value]))
    .toEqual([['b', '>=', 'from'], ['b', '<', 't']]);
  expect(conditions).toEqual([expressionOf('?from <= ?b'), expressionOf('?b < ?t')]);
});

test('the node tells which variables every solution binds', () => {
  expect(find('?k :at ?u OPTIONAL { ?k :q ?x }', '?u < ?t', scopeWith(['k', 't'])).node)
    .toMatchObject({ key: ['k'], output: ['k', 'u', 'x'], bound: ['k', 'u'] });
});

test.each([
  ['it is evaluated only once', '?s :at ?u', '?u < ?t', { ...scopeWith(['t']), repeated: false }],
  ['the comparison is with a constant', '?s :at ?u', '?u < 5', scopeWith(['t'])],
  ['the patterns use the left value themselves', '?t :at ?u', '?u < ?t', scopeWith(['t'])],
  ['one side mixes both rows', '?s :at ?u', '?u - ?t < 5', scopeWith(['t'])],
  ['the condition is no comparison that an index answers', '?s :at ?u', '?u != ?t', scopeWith(['t'])],
  ['it is volatile', '?s :at ?u BIND(RAND() AS ?r)', '?u < ?t', scopeWith(['t'])],
  ['it has MINUS', '?s :at ?u MINUS { ?s :bad ?u }', '?u < ?t', scopeWith(['t'])],
  ['it has ORDER BY', 'SELECT ?u { ?s :at ?u } ORDER BY ?u', '?u < ?t', scopeWith(['t'])],
])('an operation gets no index if %s', (_, group, filter, scope) => {
  expect(find(group, filter, scope)).toBeUndefined();
});
