const { flatten, inScope } = require('@comunica-lateral/algebra-lateral/internal');
const { verdictOf } = require('@comunica-lateral/evaluator-lateral/lib/planner/plan/placement');
const { contextOn, endpointSource, normalized, ROOT_SCOPE } = require('../../../evaluator-lateral/test/support/planner');
const { splitCostlyLaterals } = require('../../src/planner/split-costly-laterals');

const AS_OF = '?e :user ?k ; :at ?t LATERAL { ?f :user ?k ; :at ?u FILTER(?u < ?t) }';

/** Whether the pass splits a group's LATERAL, and how many surveys it asks for. Each of `answers` has the counts of one survey. */
async function judge(group, answers, changes) {
  const source = endpointSource('', { hasLateral: true });
  let surveys = 0;
  source.endpoint.estimate = async ([query]) => {
    const counts = answers[surveys++];
    return counts && [Object.fromEntries([...inScope(query)].map((name, position) => [`?${name}`, { value: counts[position] }]))];
  };
  const result = await splitCostlyLaterals(normalized(group), ROOT_SCOPE, contextOn([source], { copying: 'auto', ...changes }));
  return { isSplit: flatten(result).some(operation => verdictOf(operation)?.isSplit), surveys };
}

test.each([
  ['ten left rows', [[10, 1_010]], false],
  ['two matches for each left row', [[100, 300]], false],
  ['a hundred matches for each left row', [[100, 10_100]], true],
  ['twenty matches for each left row, and keys that come again', [[100, 2_100], [10_000, 10_000, 100]], true],
  ['twenty matches for each left row, which has a key of its own', [[100, 2_100], [10_000, 10_000, 10_000]], false],
  ['no counts', [undefined], true],
])('an as-of join is judged by its counts, with %s', async (_name, answers, isSplit) => {
  expect(await judge(AS_OF, answers)).toEqual({ isSplit, surveys: answers.length });
});

test.each([
  ['the right side gives all that it reads', '?e :user ?k LATERAL { ?f :user ?k }', {}],
  ['each left row is only a key', '?k a :User LATERAL { SELECT ?k ?f { ?f :user ?k } ORDER BY ?f LIMIT 1 }', {}],
  ['the left side is a short VALUES', 'VALUES (?k ?t) { (:a 1) } LATERAL { ?k :at ?u FILTER(?u < ?t) }', {}],
  ['a LIMIT may end the query', AS_OF, { hasOuterLimit: true }],
  ['lateralCopy is never', AS_OF, { copying: 'never' }],
])('a LATERAL is sent without a survey if %s', async (_name, group, changes) => {
  expect(await judge(group, [], changes)).toEqual({ isSplit: false, surveys: 0 });
});

test('with lateralCopy always, it is split without a survey', async () => {
  expect(await judge(AS_OF, [], { copying: 'always' })).toEqual({ isSplit: true, surveys: 0 });
});
