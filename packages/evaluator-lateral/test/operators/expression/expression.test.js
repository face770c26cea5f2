const { columnOf, explained, filter, join, pattern, termOf, valuesOf } = require('../../support/operators');
const { semanticsOf } = require('../../support/semantics');
const { watchedSource } = require('../../support/sources');

const data = ':a :n 1, 2, 3 .';
const subjects = valuesOf('s', [':a', ':b']);
const exists = not => ({ variable: 'e', not, plan: pattern('?s :n ?n') });

test.each([
  ['EXISTS', false, ':a'],
  ['NOT EXISTS', true, ':b'],
])('%s injects the row, and stops at the first match', async (_, not, kept) => {
  const source = watchedSource(data);
  expect(await columnOf('s', join(subjects, filter('?e', exists(not))), { source })).toEqual([kept]);
  expect(source.quadsRead).toBe(1);
});

test('an EXISTS is not evaluated if the rest of the expression decides', async () => {
  const source = watchedSource(data);
  expect(await columnOf('s', join(subjects, filter('?s = :b || ?e', exists(false))), { source })).toEqual([':a', ':b']);
  expect(source.lookups).toEqual([':a :n ?']);
});

test('the physical plan names the functions that Comunica evaluates', async () => {
  const semantics = semanticsOf({ evaluator: async () => async () => termOf('true'), toTerm: term => term });
  const { rows, nodes } = await explained(filter(':f(1)'), { semantics });
  expect(rows).toEqual([{}]);
  expect(nodes[0].how).toBe('the host evaluates <http://example.org/f>');
});
