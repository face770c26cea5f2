const { filter, pattern, rowsOf, valuesOf } = require('../../support/operators');
const { watchedSource } = require('../../support/sources');

const data = ':a :n 1, 2 . :b :n 3 .';
const plan = { type: 'optional', left: valuesOf('s', [':a', ':b', ':c']), right: pattern('?s :n ?n') };
const expected = [{ s: ':a', n: '1' }, { s: ':a', n: '2' }, { s: ':b', n: '3' }, { s: ':c' }];

test('a left row is extended with each match, and kept if it has none', async () => {
  expect(await rowsOf(plan, { data })).toEqual(expected);
});

test('a left row whose matches all fail the condition is kept without them', async () => {
  expect(await rowsOf({ ...plan, condition: filter('?n = 2') }, { data })).toEqual([{ s: ':a', n: '2' }, { s: ':b' }, { s: ':c' }]);
});

test('a pause of the right side is not taken for a match', async () => {
  expect(await rowsOf(plan, { source: watchedSource(data, { waits: true }) })).toEqual(expected);
});
