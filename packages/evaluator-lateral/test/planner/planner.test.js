const { makePlan } = require('../../src/planner/planner');
const { algebraOf } = require('../support/algebra');
const { contextOn, endpointSource, linesOf, memorySource, planningContext, ROOT_SCOPE } = require('../support/planner');

const planned = async (group, context = planningContext()) => linesOf(await makePlan(algebraOf(group), ROOT_SCOPE, context, 'query'));

test('"the latest before each event" in memory becomes a top-k in a range index, with the left filter tested first', async () => {
  expect(await planned(`?e :at ?t
    LATERAL { SELECT ?t ?u { :log :at ?u FILTER(?u < ?t) } ORDER BY DESC(?u) LIMIT 1 }
    FILTER(?t > 0)`)).toEqual([
    'lateral(once per distinct ?t)',
    '  nested-loop-join',
    '    pattern(?e :at ?t)',
    '    filter(?t > 0)',
    '  cache(?t)',
    '    slice(offset 0, limit 1)',
    '      project(?t ?u) [wanted 1]',
    '        order(top 1 by DESC(?u))',
    '          range-join(by binary search ?u < ?t, top 1 by DESC(?u))',
    '            pattern(:log :at ?u)',
  ]);
});

test('left rows from a store go to an endpoint in batches', async () => {
  const context = contextOn([memorySource(':a :name "A" .'), endpointSource(':a :knows :b .')]);
  expect(await planned('?s :name ?n LATERAL { ?s :knows ?f }', context)).toEqual([
    'lateral(once per distinct ?s) [waits]',
    '  pattern(?s :name ?n) [outer scan]',
    '  cache(?s) [waits]',
    '    endpoint(?s :knows ?f; endpoint: an endpoint, in batches by ?s) [waits]',
  ]);
});

test('the label service is asked after the rest of its group', async () => {
  const group = 'SERVICE <http://wikiba.se/ontology#label> { ?s :label ?l } ?s :p ?o';
  expect(await planned(group, contextOn([endpointSource()]))).toEqual([
    'lateral(once per distinct ?s) [waits]',
    '  endpoint(?s :p ?o; endpoint: an endpoint, streamed) [waits, outer scan]',
    '  cache(?s) [waits]',
    '    label-service(service of ?s :label ?l; label-service: an endpoint, in batches) [waits]',
  ]);
});
