const { pattern, rowsOf, values } = require('../../support/operators');

const data = ':a :n 1, 2 . :b :n 3 .';

test('the right side runs once for each left row, so its LIMIT applies to each', async () => {
  const right = { type: 'slice', start: 0, length: 1, input: pattern('?s :n ?n') };
  expect(await rowsOf({ type: 'lateral', left: values({ s: ':a' }, { s: ':b' }), right }, { data }))
    .toEqual([{ s: ':a', n: '1' }, { s: ':b', n: '3' }]);
});
