const { filter, join, pattern, rowsOf, termOf } = require('../../support/operators');

const data = ':a :n 1, 2 . :b :n 3 . :g { :c :n 4 }';

function select(variables, input = pattern('?s :n ?n')) {
  return { type: 'project', input, variables, admitted: variables };
}

test('a projected variable is injected into the sub-select', async () => {
  expect(await rowsOf(select(['s', 'n']), { data, injected: { s: ':b' } })).toEqual([{ s: ':b', n: '3' }]);
});

test('a variable that is not projected is another variable inside, and keeps its term outside', async () => {
  expect(await rowsOf(select(['n']), { data, injected: { s: ':b' } }))
    .toEqual([{ s: ':b', n: '1' }, { s: ':b', n: '2' }, { s: ':b', n: '3' }]);
});

test('an expression inside does not see a variable that is not projected', async () => {
  expect(await rowsOf(select([], join(filter('BOUND(?x)'))), { injected: { x: '1' } })).toEqual([]);
});

test('only projected variables come out, and duplicates stay', async () => {
  expect(await rowsOf(select(['s']), { data })).toEqual([{ s: ':a' }, { s: ':a' }, { s: ':b' }]);
});

test('a projected variable that is not admitted is joined with the injected row afterwards', async () => {
  const first = { type: 'slice', start: 0, length: 1, input: pattern('?s :n ?n') };
  expect(await rowsOf({ ...select(['s'], first), admitted: [] }, { data, injected: { s: ':b' } })).toEqual([]);
});

test('the active graph applies inside the sub-select', async () => {
  expect(await rowsOf({ type: 'graph', name: termOf(':g'), input: select(['n']) }, { data })).toEqual([{ n: '4' }]);
});
