const { mapPlans } = require('../../../src/planner/plan/map-plans');
const { linesOf, translated } = require('../../support/planner');

/** The types of the children that `mapPlans` visits, in order. */
function childTypes(plan) {
  const types = [];
  mapPlans(plan, (child) => {
    types.push(child.type);
    return child;
  });
  return types;
}

test.each([
  ['?s :p ?o', []],
  ['{ ?s :p ?o } UNION { ?s :p+ ?o }', ['pattern', 'path']],
  ['?s :p+ ?o MINUS { ?s :q ?x }', ['path', 'pattern']],
  ['?s :p ?o OPTIONAL { SERVICE :other { ?s :q ?x } FILTER(?x > ?o) }', ['pattern', 'service', 'filter']],
  ['?s :p ?o BIND(EXISTS { ?s :q+ ?x } AS ?b)', ['pattern', 'bind-or-hash-join']],
])('the children of %s are %j', async (group, types) => {
  expect(childTypes(await translated(group))).toEqual(types);
});

test.each([
  'SELECT ?s { ?s :p :o } ORDER BY (EXISTS { ?s :q+ :o })',
  'SELECT ?s { ?s :p :o } GROUP BY ?s HAVING(MAX(EXISTS { ?s :q+ :o }))',
])('the EXISTS in %s is a child', async (query) => {
  const { input } = await translated(query);
  expect(childTypes(input.steps?.[0] ?? input)).toEqual(['pattern', 'bind-or-hash-join']);
});

test('the children are replaced in a copy', async () => {
  const [plan, values] = [await translated('?s :p ?o OPTIONAL { ?s :q ?x }'), await translated('VALUES ?v { 1 }')];
  expect(linesOf(mapPlans(plan, () => values))).toEqual(['optional', '  values(?v)', '  values(?v)']);
  expect(linesOf(plan)).toEqual(['optional', '  pattern(?s :p ?o)', '  pattern(?s :q ?x)']);
});
