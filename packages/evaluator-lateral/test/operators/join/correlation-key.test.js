const { buildCorrelationKey, injectsAnything } = require('../../../src/operators/join/correlation-key');
const { ACTIVE_GRAPH_NAME, Slots } = require('../../../src/rows/row');
const { rowOf } = require('../../support/operators');

function isSameKey(key, a, b) {
  const slots = new Slots(['s', 'o', 'x']);
  const keyOf = buildCorrelationKey(key, slots);
  return keyOf(rowOf(a, slots)) === keyOf(rowOf(b, slots));
}

test('rows that differ only in an uncorrelated variable have the same key', () => {
  expect(isSameKey({ variables: ['s'] }, { s: ':a', x: '1' }, { s: ':a', x: '2' })).toBe(true);
});

test.each([
  ['another term', { s: ':a' }, { s: ':b' }],
  ['another term with the same value', { s: '1' }, { s: '1.0' }],
  ['the same term in another variable', { s: ':a' }, { o: ':a' }],
  ['another active graph', { s: ':a' }, { s: ':a', [ACTIVE_GRAPH_NAME]: ':g' }],
])('a row with %s has another key', (_, a, b) => {
  expect(isSameKey({ variables: ['s', 'o'] }, a, b)).toBe(false);
});

test('only a pattern with MINUS can tell whether an uncorrelated variable is injected', () => {
  expect(isSameKey({ variables: [], hasMinus: false }, {}, { x: '1' })).toBe(true);
  expect(isSameKey({ variables: [], hasMinus: true }, {}, { x: '1' })).toBe(false);
  expect(isSameKey({ variables: [], hasMinus: true }, { o: '2' }, { x: '1' })).toBe(true);
});

test('the active graph and the variable of a blank node do not count as injected', () => {
  const slots = new Slots(['s', '_:b']);
  const rows = [{ [ACTIVE_GRAPH_NAME]: ':g' }, { '_:b': ':a' }, { s: ':a' }].map(terms => rowOf(terms, slots));
  expect(rows.map(injectsAnything(slots))).toEqual([false, false, true]);
});
