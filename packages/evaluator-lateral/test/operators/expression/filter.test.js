const { columnOf, filter, join, pattern, rowsOf, valuesOf } = require('../../support/operators');
const { watchedSource } = require('../../support/sources');

test('a row passes if the condition is true, and not if it is false or an error', async () => {
  expect(await columnOf('n', join(valuesOf('n', [1, 2, ':a', 3]), filter('?n > 1')))).toEqual(['2', '3']);
});

test('the condition counts by its effective boolean value', async () => {
  expect(await columnOf('n', join(valuesOf('n', [0, 1, '""', '"x"', ':a']), filter('?n')))).toEqual(['1', '"x"']);
});

test('a filter on its own tests the injected row', async () => {
  expect(await rowsOf(filter('BOUND(?x)'), { injected: { x: '1' } })).toEqual([{ x: '1' }]);
  expect(await rowsOf(filter('BOUND(?x)'))).toEqual([]);
});

test('an EXISTS that waits is tested for several rows at once', async () => {
  const source = watchedSource(':b :n 1 .', { waits: true });
  const exists = { variable: 'e', not: false, plan: { ...pattern('?s :n ?n'), waits: true } };
  expect(await rowsOf(join(valuesOf('s', [':a', ':b']), filter('?e', exists)), { source })).toEqual([{ s: ':b' }]);
  expect(source.mostWaiting).toBe(2);
});
