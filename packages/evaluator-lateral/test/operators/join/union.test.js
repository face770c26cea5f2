const { pattern, rowsOf } = require('../../support/operators');

test('each branch gets the injected row, and duplicates are kept', async () => {
  const plan = { type: 'union', branches: [pattern('?s :n ?n'), pattern('?s :m ?m'), pattern('?s :n ?n')] };
  expect(await rowsOf(plan, { data: ':a :n 1 ; :m 2 . :b :n 3 ; :m 4 .', injected: { s: ':a' } }))
    .toEqual([{ s: ':a', n: '1' }, { s: ':a', m: '2' }, { s: ':a', n: '1' }]);
});
