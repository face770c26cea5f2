const { columnOf, pattern, rowsOf, values, valuesOf } = require('../../support/operators');
const { watchedSource } = require('../../support/sources');

const data = ':a :n 1, 2 .';

/** `left MINUS { ?s :n ?n }`, where the two sides are not sure to have a variable in common. */
function minusByHash(left) {
  const key = { variables: [], hasMinus: false };
  const right = {
    type: 'hash-join', input: pattern('?s :n ?n'), hashVariables: ['s', 'n'], output: ['s', 'n'], serviceTargets: [], key,
    needsCommonVariable: true,
  };
  return { type: 'minus', left, right };
}

test('a left row with a match is removed, and no second match is read', async () => {
  const source = watchedSource(data);
  expect(await columnOf('s', { type: 'minus', left: valuesOf('s', [':a', ':b']), right: pattern('?s :n ?n') }, { source })).toEqual([':b']);
  expect(source.quadsRead).toBe(1);
});

test('a compatible solution only removes a row with which it has a variable in common', async () => {
  expect(await rowsOf(minusByHash(values({ s: ':a' }, { x: '1' })), { data })).toEqual([{ x: '1' }]);
});

test('an injected variable is common to both sides, even if neither mentions it', async () => {
  const plan = minusByHash(values({ x: '1' }, { s: ':b' }));
  expect(await rowsOf(plan, { data, injected: { z: '0' } })).toEqual([{ s: ':b', z: '0' }]);
});
