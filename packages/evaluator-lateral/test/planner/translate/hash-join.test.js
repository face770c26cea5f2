const { translateHashJoin } = require('../../../src/planner/translate/hash-join');
const { algebraOf } = require('../../support/algebra');
const { ROOT_SCOPE, scopeWith } = require('../../support/planner');

/** The hash join of a group with rows that may bind `bound`. Its `input` is the scope in which the group is translated. */
function hashJoin(group, bound, { scope = ROOT_SCOPE, usesFastPaths = true } = {}) {
  return translateHashJoin(algebraOf(group), scope, name => bound.includes(name), { translate: (_, inner) => inner, usesFastPaths });
}

test('the table is hashed on the variables that both sides may bind', () => {
  expect(hashJoin('?s :p ?o OPTIONAL { ?s :q ?x }', ['s', 'x']))
    .toMatchObject({ hashVariables: ['s', 'x'], output: ['s', 'o', 'x'], shared: true });
});

test('the operand gets only the row that was injected into the whole join, and has a table for each such row', () => {
  const scope = scopeWith(['o', 'unused']);
  const { input, key } = hashJoin('?s :p ?o', ['s'], { scope });
  expect(input).toEqual(scope);
  expect(key).toEqual({ variables: ['o'], hasMinus: false });
});

test('the target of a SERVICE does come from the joined rows', () => {
  const { input, key, serviceTargets } = hashJoin('SERVICE ?url { ?s :p ?o }', ['url', 's']);
  expect(serviceTargets).toEqual(['url']);
  expect(key.variables).toEqual(['url']);
  expect(input).toEqual(scopeWith([], ['url']));
});

test('a table is not shared between invocations if the operand is volatile, or on the general path', () => {
  expect(hashJoin('?s :p ?o BIND(UUID() AS ?id)', ['s']).shared).toBe(false);
  expect(hashJoin('?s :p ?o', ['s'], { usesFastPaths: false }).shared).toBe(false);
});
