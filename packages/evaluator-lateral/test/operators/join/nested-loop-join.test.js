const { join, pattern, rowsOf } = require('../../support/operators');
const { watchedSource } = require('../../support/sources');

test('each row of a step is injected into the next', async () => {
  const source = watchedSource(':a :knows :b, :c . :b :n 1 . :d :n 2 .');
  expect(await rowsOf(join(pattern(':a :knows ?s'), pattern('?s :n ?n')), { source })).toEqual([{ s: ':b', n: '1' }]);
  expect(source.lookups).toEqual([':a :knows ?', ':b :n ?', ':c :n ?']);
});

test('a join of no steps gives the injected row', async () => {
  expect(await rowsOf(join(), { injected: { s: ':a' } })).toEqual([{ s: ':a' }]);
});
