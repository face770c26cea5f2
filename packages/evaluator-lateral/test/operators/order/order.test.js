const { BlankNodeError } = require('../../../src/rows/blank-nodes');
const { columnOf, lateral, rowsOf, sortKeys, upTo, values, valuesOf } = require('../../support/operators');

function order(input, keys, top) {
  return { type: 'order', input, keys: sortKeys(...keys), top };
}

const input = values({ s: ':a', n: '10' }, { s: ':b', n: '9' }, { s: ':c' }, { s: ':d', n: '9' });

test('numbers are sorted by value, an unbound key comes first, and ties keep their order', async () => {
  expect(await columnOf('s', order(input, ['?n']))).toEqual([':c', ':b', ':d', ':a']);
});

test('a later key breaks the ties of an earlier one', async () => {
  expect(await columnOf('s', order(input, ['DESC ?n', 'DESC ?s']))).toEqual([':a', ':d', ':b', ':c']);
});

test('a top-k gives the first rows of the full sort', async () => {
  expect(await columnOf('s', order(input, ['DESC ?n'], 2))).toEqual([':a', ':b']);
});

test('a top-k with a large k starts with the first k rows, and drops others on the way', async () => {
  const sorted = await columnOf('n', order(valuesOf('n', upTo(700).reverse()), ['?n'], 300));
  expect(sorted.slice(0, 300)).toEqual(upTo(300).map(String));
  expect(sorted.length).toBeLessThan(600);
});

test('a key sees the left row, so each left row has an order of its own', async () => {
  const nearest = order(valuesOf('n', [1, 5, 9]), ['(?n - ?t) * (?n - ?t)'], 1);
  expect(await rowsOf(lateral(valuesOf('t', [8, 4]), nearest))).toEqual([{ t: '8', n: '9' }, { t: '4', n: '5' }]);
});

test('blank nodes from two responses of an endpoint can only be sorted by the last key', async () => {
  const nodes = values({ b: '_:remote_1_1_x', n: '2' }, { b: '_:remote_1_2_x', n: '1' });
  expect(await rowsOf(order(nodes, ['?b']))).toHaveLength(2);
  await expect(rowsOf(order(nodes, ['?b', '?n']))).rejects.toThrow(BlankNodeError);
});
