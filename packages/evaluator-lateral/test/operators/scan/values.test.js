const { rowsOf, values } = require('../../support/operators');

const plan = values({ s: ':a', n: '1' }, { s: ':b', n: '2' }, { n: '3' });

test('an UNDEF leaves its variable unbound', async () => {
  expect(await rowsOf(plan)).toEqual([{ s: ':a', n: '1' }, { s: ':b', n: '2' }, { n: '3' }]);
});

test('only the rows that are compatible with the injected row are given, and an UNDEF always is', async () => {
  expect(await rowsOf(plan, { injected: { s: ':b' } })).toEqual([{ s: ':b', n: '2' }, { s: ':b', n: '3' }]);
});

test('as the outer scan, it reports its number of rows', async () => {
  const forecast = { trackOuterScan: jest.fn(() => () => undefined) };
  await rowsOf({ ...plan, isOuterScan: true }, { forecast });
  expect(await forecast.trackOuterScan.mock.calls[0][0].total()).toBe(3);
});
