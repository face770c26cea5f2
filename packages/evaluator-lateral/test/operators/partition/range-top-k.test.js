const { buildInputOrder, buildRangeTopK } = require('../../../src/operators/partition/range-top-k');
const { buildContext, sortKeys, spellRow, upTo } = require('../../support/operators');
const { indexOf } = require('./index-of');
const { semanticsOf } = require('../../support/semantics');

const rangeConditions = ['?n < ?t'];
const termsOf = (name, entries) => [...entries].map(({ row }) => spellRow(row)[name]);

// A double is in another bucket than an integer, so a search gives two ranges.
const solutions = [
  { s: ':a', n: '3', m: '7' }, { s: ':b', n: '1e0', m: '9' }, { s: ':c', n: '2', m: '7' },
  { s: ':d', n: '9', m: '99' }, { s: ':e', n: '1' }, { s: ':f', n: '0e0', m: '7' },
];

test.each([
  [['DESC ?n'], ':a :c :b :e :f'],
  [['DESC ?m'], ':b :a :c :f :e'],
  [['?m', '?n'], ':e :f :c :a :b'],
])('the entries of all ranges are merged by %j, with ties in input order', async (keys, expected) => {
  const ranges = (await indexOf(solutions, { rangeConditions }))({ t: '5' });
  expect(termsOf('s', buildRangeTopK({ keys: sortKeys(...keys) }, buildContext())(ranges)).join(' ')).toBe(expected);
});

test('once a bucket is ranked, the first entry of a range takes few comparisons', async () => {
  const semantics = semanticsOf();
  const order = jest.spyOn(semantics, 'order');
  const search = await indexOf(upTo(256).map(n => ({ n: String(n) })), { rangeConditions });
  const inOrder = buildRangeTopK({ keys: sortKeys('DESC ?n') }, buildContext({ semantics }));
  inOrder(search({ t: '100' })).next();
  order.mockClear();
  expect(termsOf('n', [inOrder(search({ t: '200' })).next().value])).toEqual(['199']);
  expect(order.mock.calls.length).toBeLessThanOrEqual(2 * Math.log2(256));
});

test.each([5, 100])('a range of %i entries can be read in input order', async (size) => {
  const descending = upTo(size).reverse().map(String);
  const ranges = (await indexOf(descending.map(n => ({ n })), { rangeConditions }))({ t: '1000' });
  expect(termsOf('n', buildInputOrder(buildContext())(ranges))).toEqual(descending);
});
