const { BlankNodeError } = require('../../../src/rows/blank-nodes');
const { filter, join, lateral, pattern, rowsOf, values, valuesOf } = require('../../support/operators');
const { watchedSource } = require('../../support/sources');

const data = ':a :n 1, 2 . :b :n 3 .';

function hashJoin(changes) {
  const key = { variables: [], hasMinus: false };
  return { type: 'hash-join', input: pattern('?s :n ?n'), hashVariables: ['s'], output: ['s', 'n'], serviceTargets: [], key, ...changes };
}

test.each([false, true])('the input is read once, and probed with each row (the source waits: %s)', async (waits) => {
  const source = watchedSource(data, { waits });
  expect(await rowsOf(join(valuesOf('s', [':b', ':c', ':a']), hashJoin()), { source }))
    .toEqual([{ s: ':b', n: '3' }, { s: ':a', n: '1' }, { s: ':a', n: '2' }]);
  expect(source.lookups).toEqual(['? :n ?']);
});

test('a variable that is not hashed must still be compatible', async () => {
  expect(await rowsOf(join(values({ s: ':a', n: '2' }, { s: ':b', n: '2' }), hashJoin()), { data })).toEqual([{ s: ':a', n: '2' }]);
});

test('the input sees the injected row, but not the rows that it is joined with', async () => {
  const input = join(pattern('?s :n ?n'), filter('?n > ?t && !BOUND(?x)'));
  const plan = join(values({ s: ':a', x: '0' }), hashJoin({ input, key: { variables: ['t'] } }));
  expect(await rowsOf(plan, { data, injected: { t: '1' } })).toEqual([{ s: ':a', n: '2', t: '1', x: '0' }]);
});

test('the input does see the targets of its SERVICEs, and has a table for each', async () => {
  const source = watchedSource(data);
  const plan = join(valuesOf('s', [':b', ':c', ':b']), hashJoin({ serviceTargets: ['s'], key: { variables: ['s'] } }));
  expect(await rowsOf(plan, { source })).toEqual([{ s: ':b', n: '3' }, { s: ':b', n: '3' }]);
  expect(source.lookups).toEqual([':b :n ?', ':c :n ?']);
});

test.each([[true, 2], [false, 3]])('with shared: %s, three left rows with two keys build %i tables', async (shared, tables) => {
  const source = watchedSource(data);
  const input = join(pattern('?s :n ?n'), filter('?n = ?t'));
  const right = join(valuesOf('s', [':a']), hashJoin({ input, key: { variables: ['t'] }, shared }));
  expect((await rowsOf(lateral(valuesOf('t', [1, 2, 1]), right), { source })).map(({ n }) => n)).toEqual(['1', '2', '1']);
  expect(source.lookups).toHaveLength(tables);
});

test('a join on blank nodes from two responses of an endpoint fails, as they may be one node', async () => {
  const plan = join(values({ s: '_:remote_1_1_x' }), hashJoin({ input: values({ s: '_:remote_1_2_y' }) }));
  await expect(rowsOf(plan)).rejects.toThrow(BlankNodeError);
});

test('a hashed variable may be unbound on either side, and is then compatible with any term', async () => {
  const input = values({ s: ':a', n: '1' }, { n: '2' }, { s: ':b' });
  const plan = join(values({ s: ':a' }, { n: '2' }, { s: ':c', n: '1' }), hashJoin({ input, hashVariables: ['s', 'n'] }));
  expect(await rowsOf(plan)).toEqual([{ s: ':a', n: '1' }, { s: ':a', n: '2' }, { n: '2' }, { s: ':b', n: '2' }]);
});
