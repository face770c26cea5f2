const { columnOf, lateral, rowsOf, values, valuesOf } = require('../../support/operators');

test('the first of equal rows is kept, and an unbound variable differs from every term', async () => {
  const input = values({ s: ':a', n: '1' }, { s: ':a' }, { s: ':a', n: '1' }, { s: ':b', n: '1' }, { s: ':a' });
  expect(await rowsOf({ type: 'distinct', input, variables: ['s', 'n'] })).toEqual([{ s: ':a', n: '1' }, { s: ':a' }, { s: ':b', n: '1' }]);
});

test('rows are compared by term, not by value', async () => {
  expect(await columnOf('n', { type: 'distinct', input: valuesOf('n', ['1', '01']), variables: ['n'] })).toEqual(['1', '01']);
});

test('each left row starts afresh', async () => {
  const right = { type: 'distinct', input: valuesOf('n', [1, 1]), variables: ['n'] };
  expect(await rowsOf(lateral(valuesOf('s', [':a', ':b']), right))).toEqual([{ s: ':a', n: '1' }, { s: ':b', n: '1' }]);
});
