const { pushDownLimits } = require('../../../src/planner/optimize/push-down-limits');
const { pushIntoIndexes } = require('../../../src/planner/optimize/push-into-indexes');
const { expressionOf } = require('../../support/algebra');
const { linesOf, planningContext, scopeWith, translated } = require('../../support/planner');

/** The plan of a right side into which ?t is injected, before and after the pass. */
async function beforeAndAfter(query, changes) {
  const before = pushDownLimits(await translated(query, planningContext(), scopeWith(['t'])), planningContext());
  return [before, pushIntoIndexes(before, planningContext(changes))].map(plan => linesOf(plan).map(line => line.trim()));
}

const latest = (more, key = '?u') => `SELECT ?t ?u { :log :at ?u ${more} FILTER(?u < ?t) } ORDER BY DESC(${key}) LIMIT 1`;
const total = (aggregate, more = '') => `SELECT ?t (${aggregate} AS ?n) { :log :at ?u FILTER(?u < ?t) ${more} } GROUP BY ?t`;

test('a top-k moves into the range join below it', async () => {
  const [before, after] = await beforeAndAfter(latest(''));
  expect(before.slice(2)).toEqual(['order(top 1 by DESC(?u))', 'range-join(by binary search ?u < ?t)', 'pattern(:log :at ?u)']);
  expect(after.slice(2))
    .toEqual(['order(top 1 by DESC(?u))', 'range-join(by binary search ?u < ?t, top 1 by DESC(?u))', 'pattern(:log :at ?u)']);
});

test('a top-k passes OPTIONAL and BIND, which drop no row', async () => {
  const [, after] = await beforeAndAfter(`SELECT ?t ?u {
    { :log :at ?u FILTER(?u < ?t) } OPTIONAL { ?e :at ?u } BIND(1 AS ?b)
  } ORDER BY ?u LIMIT 3`);
  expect(after).toContain('range-join(by binary search ?u < ?t, top 3 by ?u)');
});

test('a sort key that is a distance to the left row is answered by a k-d tree, even without a FILTER', async () => {
  const [, after] = await beforeAndAfter('SELECT ?t ?u { :log :at ?u } ORDER BY ABS(?u - ?t) LIMIT 2');
  expect(after).toContain('range-join(by k-d tree top 2 by ABS((?u - ?t)))');
});

test('the variable of a BIND is replaced by its expression in a sort key', async () => {
  const [, after] = await beforeAndAfter('SELECT ?t ?u ?d { { :log :at ?u FILTER(?u < ?t) } BIND(?u * 2 AS ?d) } ORDER BY ?d LIMIT 1');
  expect(after).toContain('range-join(by binary search ?u < ?t, top 1 by ?u * 2)');
});

test('the variable of a BIND is replaced by its expression in an aggregate, and the BIND is dropped', async () => {
  const query = 'SELECT ?t (SUM(?d) AS ?n) { { :log :at ?u FILTER(?u < ?t) } BIND(?u * 2 AS ?d) } GROUP BY ?t';
  const index = pushIntoIndexes(await translated(query, planningContext(), scopeWith(['t'])), planningContext()).input.input;
  expect(index.type).toBe('range-join');
  expect(index.aggregation.columns[0].expressionPlan.expression).toEqual(expressionOf('?u_1 * 2'));
});

test('a top-k moves into the last step of a join', async () => {
  const [, after] = await beforeAndAfter('SELECT ?t ?u ?w { :a :p ?w . :log :at ?u FILTER(?u < ?t) } ORDER BY ?u LIMIT 1');
  expect(after.slice(3))
    .toEqual(['nested-loop-join', 'pattern(:a :p ?w)', 'range-join(by binary search ?u < ?t, top 1 by ?u)', 'pattern(:log :at ?u)']);
});

test('a top-k and aggregates move into an OPTIONAL that stands alone', async () => {
  const where = '{ OPTIONAL { { :log :at ?u FILTER(?u < ?t) } } }';
  const [, sorted] = await beforeAndAfter(`SELECT ?t ?u ${where} ORDER BY ?u LIMIT 1`);
  expect(sorted).toContain('range-join(by binary search ?u < ?t, top 1 by ?u)');
  const [, grouped] = await beforeAndAfter(`SELECT ?t (COUNT(*) AS ?n) ${where} GROUP BY ?t`);
  expect(grouped.slice(2)).toEqual([expect.stringMatching(/^range-join\(.*grouped by \?t, COUNT/u), 'pattern(:log :at ?u_1)']);
});

test('aggregates move into the range join, which replaces their group node', async () => {
  const [before, after] = await beforeAndAfter(total('SUM(?u)'));
  expect(before.slice(2)).toEqual([
    expect.stringMatching(/^group\(by \?t, SUM\(\?u_1\) AS \S+\)$/u),
    'range-join(by binary search ?u_1 < ?t)',
    'pattern(:log :at ?u_1)',
  ]);
  expect(after.slice(2)).toEqual([
    expect.stringMatching(/^range-join\(by binary search \?u_1 < \?t, grouped by \?t, SUM\(\?u_1\) AS \S+\)$/u),
    'pattern(:log :at ?u_1)',
  ]);
});

test.each([
  ['the sort key depends on the left row by more than arithmetic', latest('', 'ROUND(?u - ?t)')],
  ['a later sort key depends on the left row', latest('', '?u) DESC(?u - ?t')],
  ['an OPTIONAL may bind the sort key', 'SELECT ?t ?e { { :log :at ?u FILTER(?u < ?t) } OPTIONAL { ?e :at ?u } } ORDER BY ?e LIMIT 1'],
  ['a BIND makes a key of the group', 'SELECT ?t (COUNT(*) AS ?n) { { :log :at ?u FILTER(?u < ?t) } BIND(?u / 2 AS ?h) } GROUP BY ?t ?h'],
  ['the sort key is volatile', latest('', 'RAND()')],
  ['a MINUS may drop the first rows', 'SELECT ?t ?u { { :log :at ?u FILTER(?u < ?t) } MINUS { :bad :at ?u } } ORDER BY ?u LIMIT 1'],
  ['a custom actor orders terms', latest(''), { hasCustomOrder: true }],
  ['terms are not compared by the specification', latest(''), { comparesByValue: false }],
  ['an aggregate is DISTINCT', total('COUNT(DISTINCT ?u)')],
  ['an aggregate needs each value', total('GROUP_CONCAT(?u)')],
  ['an aggregate depends on the left row', total('SUM(?t - ?u)')],
  ['an aggregate is left to Comunica', total('COUNT(*)'), { implementsAggregate: () => false }],
  ['another filter must be tested on each solution', total('COUNT(*)', 'FILTER(?u != ?t - 1)')],
])('nothing moves if %s', async (_, query, changes = {}) => {
  const [before, after] = await beforeAndAfter(query, changes);
  expect(before.join()).toContain('range-join');
  expect(after).toEqual(before);
});
