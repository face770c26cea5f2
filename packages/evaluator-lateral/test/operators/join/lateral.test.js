const { filter, join, lateral, pattern, rowsOf, values, valuesOf } = require('../../support/operators');
const { watchedSource } = require('../../support/sources');

const data = ':a :n 1, 2 . :b :n 3 .';
const right = pattern('?s :n ?n');

test('the right side runs once for each left row, so its LIMIT applies to each', async () => {
  const first = { type: 'slice', start: 0, length: 1, input: right };
  expect(await rowsOf(lateral(valuesOf('s', [':a', ':b']), first), { data })).toEqual([{ s: ':a', n: '1' }, { s: ':b', n: '3' }]);
});

test('a repeated left row is evaluated again, and one without a result is dropped', async () => {
  expect(await rowsOf(lateral(valuesOf('s', [':b', ':c', ':b']), right), { data })).toEqual([{ s: ':b', n: '3' }, { s: ':b', n: '3' }]);
});

test('an expression on the right side sees the left row, and each result is merged with that row', async () => {
  expect(await rowsOf(lateral(valuesOf('t', [1, 2]), join(right, filter('?n > ?t'))), { data }))
    .toEqual([{ t: '1', s: ':a', n: '2' }, { t: '1', s: ':b', n: '3' }, { t: '2', s: ':b', n: '3' }]);
});

test('a variable that a left row leaves unbound is free for that row', async () => {
  expect(await rowsOf(lateral(values({ s: ':b' }, { n: '2' }), right), { data })).toEqual([{ s: ':b', n: '3' }, { s: ':a', n: '2' }]);
});

test('the row of an enclosing LATERAL reaches the right side', async () => {
  const inner = lateral(valuesOf('s', [':a']), join(right, filter('?n = ?t')));
  expect(await rowsOf(lateral(valuesOf('t', [2]), inner), { data })).toEqual([{ t: '2', s: ':a', n: '2' }]);
});

test('a right side that waits is started for several left rows at once, and the rows keep their order', async () => {
  const source = watchedSource(data, { waits: true });
  expect(await rowsOf(lateral(valuesOf('s', [':b', ':a']), { ...right, waits: true }), { source }))
    .toEqual([{ s: ':b', n: '3' }, { s: ':a', n: '1' }, { s: ':a', n: '2' }]);
  expect(source.mostWaiting).toBe(2);
});
