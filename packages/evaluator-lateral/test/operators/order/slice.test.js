const { columnOf, pattern } = require('../../support/operators');
const { watchedSource } = require('../../support/sources');

test.each([
  [0, 2, ['1', '2'], 2],
  [1, 2, ['2', '3'], 3],
  [3, undefined, ['4'], 4],
  [5, 1, [], 4],
  [2, 0, [], 0],
])('OFFSET %i LIMIT %s gives %j, and reads %i rows', async (start, length, expected, read) => {
  const source = watchedSource(':a :n 1, 2, 3, 4 .', { waits: true });
  expect(await columnOf('n', { type: 'slice', start, length, input: pattern(':a :n ?n') }, { source })).toEqual(expected);
  expect([source.quadsRead, source.open]).toEqual([read, 0]);
});
