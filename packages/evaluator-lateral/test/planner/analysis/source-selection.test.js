const { sourcesFinder } = require('../../../src/planner/analysis/source-selection');
const { contextOn, endpointSource, memorySource, normalized } = require('../../support/planner');

const sources = [memorySource(':a :p :b .'), endpointSource(':a :q :b .'), endpointSource(':g { :a :p :b }')];

test.each([
  ['?s :p ?o', [0]],
  ['?s :q ?o FILTER EXISTS { ?s :p ?o }', [0, 1]],
  ['?s :missing ?o', []],
  ['?s :q+ ?o', [1]],
  ['?s :q* ?o', [0, 1]],
  ['GRAPH ?g { ?s :p ?o }', [2]],
  ['GRAPH ?g { }', [2]],
])('%s can match in the sources %j', async (group, positions) => {
  expect(await sourcesFinder(contextOn(sources))(normalized(group), false)).toEqual(positions);
});

test('the same pattern has other sources inside a GRAPH clause', async () => {
  const [sourcesOf, pattern] = [sourcesFinder(contextOn(sources)), normalized('?s :p ?o')];
  expect([await sourcesOf(pattern, false), await sourcesOf(pattern, true)]).toEqual([[0], [2]]);
});
