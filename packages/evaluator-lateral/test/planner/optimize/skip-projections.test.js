const { skipProjections } = require('../../../src/planner/optimize/skip-projections');
const { flattenPlan } = require('../../../src/planner/plan/map-plans');
const { lateral, pattern } = require('../../support/operators');

const input = pattern('?s :p ?o');
const project = (...hidden) => ({ type: 'project', input, variables: ['s'], admitted: ['s'], hidden });

/** For each sub-select of a plan, whether the pass marks it. Only `?o_1` has been renamed. */
function marks(plan, { usesFastPaths = true, mode = 'query' } = {}) {
  const marked = skipProjections(plan, { usesFastPaths, nameOf: name => name === 'o_1' ? 'o' : name }, mode);
  return flattenPlan(marked).filter(({ type }) => type === 'project').map(({ skipsCopy }) => skipsCopy === true);
}

test('a sub-select is skipped only if all variables that it hides have been renamed', () => {
  expect([[], ['o_1'], ['o_1', 'x']].flatMap(hidden => marks(lateral(input, project(...hidden))))).toEqual([true, true, false]);
});

test('the outermost projection is skipped whatever it hides, also below a slice and DISTINCT', () => {
  expect(marks({ type: 'slice', start: 1, input: { type: 'distinct', variables: ['s'], input: project('x') } })).toEqual([true]);
});

test.each([
  ['the query has a MINUS', { type: 'minus', left: project(), right: input }, {}],
  ['the plan waits for a source', { ...project(), waits: true }, {}],
  ['the query is on the general path', project(), { usesFastPaths: false }],
])('nothing is skipped if %s', (_, plan, options) => {
  expect(marks(plan, options)).toEqual([false]);
});
