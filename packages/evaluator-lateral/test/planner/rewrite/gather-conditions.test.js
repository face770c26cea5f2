const { assignSources } = require('../../../src/planner/rewrite/assign-sources');
const { gatherConditions } = require('../../../src/planner/rewrite/gather-conditions');
const { sse } = require('../../support/algebra');
const { contextOn, hostSource, memorySource, normalized, planningContext, ROOT_SCOPE, scopeWith } = require('../../support/planner');

/** The algebra of a group before and after the pass. Unless `scope` says otherwise, ?t is injected. */
async function beforeAndAfter(group, { scope = scopeWith(['t']), context = planningContext() } = {}) {
  const before = await assignSources(normalized(group), scope, context, 'query');
  return [before, gatherConditions(before, scope, context)].map(sse);
}

test.each([
  ['a negation is split', '?e :at ?s FILTER(!(?s > ?t || ?e != :a))', '?e :at ?s FILTER(!(?s > ?t) && ?e = :a)'],
  ['the FILTER of a nested group is lifted', '{ ?e :at ?s FILTER(?s < ?t) } ?e :by ?u', '?e :at ?s . ?e :by ?u FILTER(?s < ?t)'],
  ['nested FILTERs are merged', '{ ?e :at ?s FILTER(?s < ?t) } FILTER(?s > 0)', '?e :at ?s FILTER(?s < ?t && ?s > 0)'],
  [
    'a BIND is inlined, and moves above the join',
    'BIND(?t - 5 AS ?from) ?e :at ?s FILTER(?s >= ?from)', '{ ?e :at ?s FILTER(?s >= ?t - 5) } BIND(?t - 5 AS ?from)',
  ],
  ['an EXISTS whose variables are all bound is joined', '?e :at ?s FILTER EXISTS { ?e :by ?t }', '?e :at ?s . ?e :by ?t'],
  [
    'a comparison between the sides of a LATERAL moves into its right side',
    '?a :at ?u LATERAL { ?e :at ?s } FILTER(?s < ?u)', '?a :at ?u LATERAL { ?e :at ?s FILTER(?s < ?u) }',
  ],
])('%s', async (_, group, expected) => {
  const [before, after] = await beforeAndAfter(group);
  expect(after).toBe((await beforeAndAfter(expected))[0]);
  expect(after).not.toBe(before);
});

const nested = '{ ?e :at ?s FILTER(?s < ?t) } ?e :by ?u';
const exists = '?e :at ?s FILTER EXISTS { ?e :by ?t }';

test('conditions are gathered above the leaves that the host answers too', async () => {
  const [, after] = await beforeAndAfter(nested, { context: contextOn([hostSource(':a :at 1 ; :by :b .')]) });
  expect(after).toBe('(filter (< ?s ?t) (join (bgp (triple ?e :at ?s)) (bgp (triple ?e :by ?u))))');
});

test.each([
  ['a nested FILTER would see a variable of another operand', '{ ?e :at ?s FILTER(?s < ?u) } ?e :by ?u'],
  ['a nested FILTER is volatile', '{ ?e :at ?s FILTER(?s < RAND()) } ?e :by ?u'],
  ['a BIND is volatile', '?e :at ?s BIND(RAND() AS ?r) FILTER(?s < ?r)'],
  ['another operand has the variable of a BIND', 'BIND(?t - 5 AS ?s) ?e :at ?s'],
  ['BOUND tests the variable of a BIND', '?e :at ?s BIND(?s - ?t AS ?d) FILTER(BOUND(?d))'],
  ['an EXISTS may match several times', '?e :at ?s FILTER EXISTS { ?e :by ?anyone }'],
  ['an EXISTS is negated', '?e :at ?s FILTER NOT EXISTS { ?e :by ?t }'],
  ['two sources may have the triple of an EXISTS', exists, { context: contextOn([memorySource(), memorySource()]) }],
  ['the right side of a LATERAL has a LIMIT', '?a :at ?u LATERAL { SELECT ?s { ?e :at ?s } LIMIT 1 } FILTER(?s < ?u)'],
  ['the group is evaluated only once', nested, { scope: ROOT_SCOPE }],
  ['a source that is not in memory may repeat the triple of an EXISTS', exists, { context: contextOn([hostSource()]) }],
  ['the path is the general one', nested, { context: planningContext({ usesFastPaths: false }) }],
  ['terms are not compared by the specification', nested, { context: planningContext({ comparesByValue: false }) }],
])('nothing changes if %s', async (_, group, options = {}) => {
  const [before, after] = await beforeAndAfter(group, options);
  expect(after).toBe(before);
});
