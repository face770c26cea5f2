const { buildMatchCounter } = require('../../../src/operators/join/match-counter');
const { algebraOf, expressionOf } = require('../../support/algebra');
const { buildContext, filter, join, lateral, pattern, ROUTE, rowOf, valuesOf } = require('../../support/operators');
const { watchedSource } = require('../../support/sources');

const data = ':a :p :x, :y, :z ; :q :x . :b :p :x .';
const [p, q] = [pattern('?s :p ?o'), pattern('?s :q ?o')];
const UNKNOWN = 2 ** 40;

function count(plan, row, limit = 1_000) {
  return buildMatchCounter(plan, buildContext({ data }))(rowOf(row), limit);
}

function path(text) {
  return { type: 'path', path: algebraOf(`?s ${text} ?o`), route: ROUTE };
}

test('a pattern is counted with the terms of the row', () => {
  expect([{ s: ':a' }, { s: ':b' }, { o: ':x' }, { s: ':c' }, {}].map(row => count(p, row))).toEqual([3, 1, 2, 0, 4]);
});

test('a pattern that the row does not narrow is not counted against a small rival', () => {
  expect(count(p, {}, 10)).toBe(UNKNOWN);
  expect(count(pattern(':a :p ?o'), {}, 10)).toBe(3);
  expect(count(pattern(':a :p ?o'), {}, 2)).toBe(UNKNOWN);
});

test('a pattern that the row does not narrow is counted once for all rows', () => {
  const source = watchedSource(data);
  const size = jest.spyOn(source.reader, 'size');
  const counter = buildMatchCounter(p, buildContext({ source }));
  expect([counter(rowOf({ x: '1' }), 100), counter(rowOf({ x: '2' }), 100)]).toEqual([4, 4]);
  expect(size).toHaveBeenCalledTimes(1);
});

test.each([
  [':p|:q', { s: ':a' }, 3 + 1 + 1],
  [':p+', { s: ':a' }, 3 * 8 + 1],
  [':p+', { o: ':x' }, 2 * 8 + 1],
  ['(^:p)+', { s: ':x' }, 2 * 8 + 1],
  ['(:p/:q)+', { o: ':x' }, (8 + 1) * 8 + 1],
  [':p+', { s: ':a', o: ':x' }, 1],
  [':p+', {}, UNKNOWN],
])('the path %s is estimated by its first edges from %j', (text, row, expected) => {
  expect(count(path(text), row)).toBe(expected);
});

test.each([
  ['VALUES has its rows', valuesOf('o', [1, 2]), 2],
  ['a union has the sum of its branches', { type: 'union', branches: [p, q] }, 4],
  ['a nested-loop join has the matches of its first step', join(p, q), 3],
  ['a group of only a filter has one row', join(filter('?s = :a')), 1],
  ['an adaptive join has the matches of its smallest operand', { type: 'adaptive-join', operands: [{ plan: p }, { plan: q }] }, 1],
  ['a LATERAL has the matches of its left side', lateral(p, q), 3],
  ['DISTINCT has the matches of its input', { type: 'distinct', input: p }, 3],
  ['GRAPH cannot be counted', { type: 'graph', input: p }, UNKNOWN],
  ['SERVICE cannot be counted', { type: 'service' }, UNKNOWN],
])('%s', (_, plan, expected) => {
  expect(count(plan, { s: ':a' })).toBe(expected);
});

test('an equality lookup has a match for each term, and cannot be chosen before they are known', () => {
  const plan = { type: 'equality-lookup', variable: 'o', probes: ['?x', ':y'].map(expressionOf), reads: ['x'], byValue: true };
  expect([count(plan, { x: ':x' }), count(plan, {})]).toEqual([2, Number.POSITIVE_INFINITY]);
});
