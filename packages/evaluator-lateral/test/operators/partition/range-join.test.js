const { MemoryBudget } = require('../../../src/rows/memory-budget');
const {
  comparison, explained, filter, grouping, inequality, join, lateral, pattern, rowsOf, sortKeys, termOf, upTo, values,
} = require('../../support/operators');
const { watchedSource } = require('../../support/sources');

// Two partitions of 30 numbers each, in no order.
const data = `:a :n ${upTo(30).map(n => n * 7 % 31)} . :b :n ${upTo(30).map(n => n * 11 % 31)} .`;
const input = pattern('?s :n ?n');
const left = values(...upTo(10).flatMap(t => [{ s: ':a', t: String(t) }, { s: ':b', t: String(t + 1) }]));

/** `?s :n ?n FILTER(?n < ?t)`, with an index and as the plain loop. */
const indexed = {
  type: 'range-join', input, key: ['s'], output: ['s', 'n'], injected: ['s', 't'],
  equalities: [], rangeKeys: [[inequality('?n < ?t')]],
};
const plain = join(input, filter('?n < ?t'));

/** Checks that a right side gives the rows of another. Gives its note in the physical plan, and how often it evaluated its input. */
async function compare(right, reference, { rows: leftRows = left, ...options } = {}) {
  // A store may change the order of its matches after many lookups. This source does not.
  const source = { match: (...terms) => watchedSource(data).match(...terms) };
  const { rows, nodes } = await explained(lateral(leftRows, right), { source, ...options });
  expect(rows).toEqual(await rowsOf(lateral(leftRows, reference), { source, ...options }));
  expect(rows).not.toEqual([]);
  const find = type => nodes.find(({ operator }) => operator === type);
  return [find('range-join').how, find('pattern').calls];
}

/** Each partition is read twice: by the plain loop for its first left row, and to be indexed for its second. */
const BOTH_INDEXED = ['60 rows indexed', 4];

test('a partition is indexed when its key comes again, and gives the rows of the plain loop in their order', async () => {
  expect(await compare(indexed, plain)).toEqual(BOTH_INDEXED);
});

test('an equality is answered in the same way, also if there is only one partition', async () => {
  const right = { ...indexed, key: [], rangeKeys: [], equalities: [comparison('?n = ?t')] };
  const rows = values(...upTo(10).map(t => ({ t: String(t) })));
  expect(await compare(right, join(input, filter('?n = ?t')), { rows })).toEqual(['60 rows indexed', 2]);
});

test('no index is built for keys that come once', async () => {
  const rows = values({ s: ':a', t: '3' }, { s: ':b', t: '3' });
  expect(await compare(indexed, plain, { rows })).toEqual(['no index was worth building', 2]);
});

test('no index is built if the filter rejects hardly any rows', async () => {
  const rows = values(...Array(10).fill({ s: ':a', t: '30' }));
  expect(await compare(indexed, plain, { rows })).toEqual(['no index was worth building', 10]);
});

test('an attempt to index reads at most four times the rows wasted so far, and is repeated later', async () => {
  // Each left row wastes 6 rows. The second tries with a limit of 24, and the fifth, after 24 wasted rows, with one of 96.
  const rows = count => values(...Array(count).fill({ s: ':a', t: '25' }));
  expect(await compare(indexed, plain, { rows: rows(4) })).toEqual(['no index was worth building', 4 + 1]);
  expect(await compare(indexed, plain, { rows: rows(10) })).toEqual(['30 rows indexed', 4 + 2]);
});

test('a partition that does not fit in the memory budget is tried once, and then left to the plain loop', async () => {
  expect(await compare(indexed, plain, { budget: new MemoryBudget(0.01) })).toEqual(['no index was worth building', 20 + 2]);
});

test('the rest of the filter is tested on the rows from the index', async () => {
  expect(await compare({ ...indexed, residual: filter('?n != ?t - 2') }, join(plain, filter('?n != ?t - 2')))).toEqual(BOTH_INDEXED);
});

test('a top-k from the index gives the first rows of the full sort that pass the rest of the filter', async () => {
  const keys = sortKeys('DESC ?n');
  const residual = filter('?n != ?t - 2');
  const topTwo = rows => ({ type: 'order', keys, top: 2, input: rows });
  expect(await compare(topTwo({ ...indexed, residual, topK: { keys, top: 2 } }), topTwo(join(plain, residual)))).toEqual(BOTH_INDEXED);
});

test.each([[[]], [['s']], [['n']]])('aggregates from the index are those of GROUP BY %j', async (keys) => {
  const aggregation = grouping(keys, { c: 'COUNT(*)', x: 'SUM(?n)', m: 'MAX(?n)' });
  expect(await compare({ ...indexed, aggregation }, { type: 'group', input: plain, ...aggregation })).toEqual(BOTH_INDEXED);
});

test('with isOptional, an empty range is aggregated as the left row alone', async () => {
  const aggregation = grouping(['s'], { c: 'COUNT(*)', d: 'COUNT(?n)' });
  const optional = { type: 'optional', left: join(), right: plain };
  const rows = values(...[3, 1, 1, 3].map(t => ({ s: ':a', t: String(t) })));
  expect(await compare({ ...indexed, aggregation, isOptional: true }, { type: 'group', input: optional, ...aggregation }, { rows }))
    .toEqual(['30 rows indexed', 2]);
});

test('once indexes have saved enough, a new partition is indexed at its first left row', async () => {
  const rows = values(...Array(10).fill({ s: ':a', t: '3' }), { s: ':b', t: '3' });
  expect(await compare(indexed, plain, { rows })).toEqual(['60 rows indexed', 2 + 1]);
});

test('a long range is given in the order of the plain loop too', async () => {
  const rows = values(...Array(5).fill({ s: ':a', t: '20' }));
  expect(await compare(indexed, plain, { rows })).toEqual(['30 rows indexed', 2]);
});

test('the same key in another graph is another partition', async () => {
  const inGraphs = right => lateral(values(...Array(3).fill({ s: ':a', t: '3' })), { type: 'graph', name: termOf('?g'), input: right });
  const large = upTo(9).map(n => n + 10);
  const { rows, nodes } = await explained(inGraphs(indexed), { data: `:g { :a :n 1, ${large} } :h { :a :n 2, ${large} }` });
  expect(rows.map(({ g, n }) => g + n).join(' ')).toBe(':g1 :h2 :g1 :h2 :g1 :h2');
  expect(nodes.find(({ operator }) => operator === 'range-join').how).toBe('20 rows indexed');
});
