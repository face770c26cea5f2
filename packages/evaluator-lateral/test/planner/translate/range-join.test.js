const { conjuncts } = require('../../../src/planner/analysis/expressions');
const { findRangeJoin } = require('../../../src/planner/translate/range-join');
const { algebraOf, expressionOf } = require('../../support/algebra');
const { planningContext, scopeWith, translatedLines } = require('../../support/planner');

const find = (group, filter, scope) =>
  findRangeJoin(algebraOf(group), conjuncts(expressionOf(filter)), scope, () => true, planningContext());
const lines = (group, injected) => translatedLines(group, planningContext(), scopeWith(injected));
const readingsOf = inequalities =>
  inequalities.map(({ indexed, operator, probes }) => `${indexed.term.value} ${operator} ${probes.map(({ term }) => term.value)}`);

test('an inequality with the left row is a binary search, in a partition for each value of the other correlated variables', async () => {
  expect(await lines('?k :at ?u FILTER(?u < ?t)', ['k', 't']))
    .toEqual(['range-join(for each ?k, by binary search ?u < ?t)', '  pattern(?k :at ?u)']);
});

test('an equality with the left row is a hash lookup, also of an expression', async () => {
  expect(await lines('?s :name ?n FILTER(LCASE(?n) = ?q)', ['q']))
    .toEqual(['range-join(by hash LCASE(?n) = ?q)', '  pattern(?s :name ?n)']);
});

test('the index is sorted first by the expression with the most inequalities, each read from its side', () => {
  const { node, conditions } = find('?a :p ?b', '?a < ?t && ?from <= ?b && ?b < ?t', scopeWith(['from', 't']));
  expect(node.rangeKeys.map(readingsOf)).toEqual([['b >= from', 'b < t'], ['a < t']]);
  expect(conditions).toEqual(['?a < ?t', '?from <= ?b', '?b < ?t'].map(expressionOf));
});

test('a term of the left row is moved off the indexed side', () => {
  expect(find('?s :at ?u', '?u - ?t < 5', scopeWith(['t'])).node.rangeKeys.map(readingsOf)).toEqual([['u < 5,t']]);
});

test('an equality that mixes both rows on one side is a range', () => {
  const { node, conditions } = find('?s :at ?u', '?u - ?t = 5', scopeWith(['t']));
  expect(node.rangeKeys.map(readingsOf)).toEqual([['u >= 5,t', 'u <= 5,t']]);
  expect(conditions).toEqual([expressionOf('?u - ?t = 5')]);
});

test('inequalities on a fourth expression are not answered by the index', () => {
  const { node } = find('?a :p ?b . ?c :p ?d', '?a < ?t && ?b < ?t && ?c < ?t && ?d < ?t', scopeWith(['t']));
  expect(node.rangeKeys.map(readingsOf)).toEqual([['a < t'], ['b < t'], ['c < t']]);
});

test('the node tells which variables every solution binds', () => {
  expect(find('?k :at ?u OPTIONAL { ?k :q ?x }', '?u < ?t', scopeWith(['k', 't'])).node)
    .toMatchObject({ key: ['k'], output: ['k', 'u', 'x'], bound: ['k', 'u'] });
});

test.each([
  ['it is evaluated only once', '?s :at ?u', '?u < ?t', { ...scopeWith(['t']), repeated: false }],
  ['the comparison is with a constant', '?s :at ?u', '?u < 5', scopeWith(['t'])],
  ['the patterns use the left value themselves', '?t :at ?u', '?u < ?t', scopeWith(['t'])],
  ['one side mixes both rows inside a function', '?s :at ?u', 'ROUND(?u - ?t) < 5', scopeWith(['t'])],
  ['the condition is no comparison that an index answers', '?s :at ?u', '?u != ?t', scopeWith(['t'])],
  ['it is volatile', '?s :at ?u BIND(RAND() AS ?r)', '?u < ?t', scopeWith(['t'])],
  ['it has MINUS', '?s :at ?u MINUS { ?s :bad ?u }', '?u < ?t', scopeWith(['t'])],
  ['it has ORDER BY', 'SELECT ?u { ?s :at ?u } ORDER BY ?u', '?u < ?t', scopeWith(['t'])],
])('an operation gets no index if %s', (_, group, filter, scope) => {
  expect(find(group, filter, scope)).toBeUndefined();
});
