const { EndpointCopier } = require('@comunica-lateral/endpoints-lateral/lib/source/endpoint-copier');
const { needsSourceTest, patternVariablesOf } = require('../../../src/planner/analysis/copyable');
const { contextOn, endpointSource, normalized, unknownAround } = require('../../support/planner');

const endpoint = Object.assign(endpointSource(), { copier: new EndpointCopier() });
const needsSource = needsSourceTest(contextOn([endpoint], { isUnknownCall: call => call.subType === 'named' }));

test.each([
  ['a SERVICE', 'SERVICE :other { ?s :p ?o }'],
  ['a function that only a server has', '?s :p ?o FILTER(:unknown(?o))'],
  ['a predicate that a server computes', '?s :p ?o OPTIONAL { ?s <http://jena.apache.org/text#query> "word" }'],
  ['such a predicate in a path', '?s <bif:contains>+ ?o'],
  ['a skolem IRI', '<urn:comunica_skolem:source_0:b> :p ?o'],
])('%s cannot be answered from a copy', (_name, group) => {
  expect(needsSource(normalized(group))).toBe(true);
});

test('standard patterns and functions can be answered from a copy, but another plugin\'s operation cannot', () => {
  expect([normalized('?s :p+ ?o ; :n ?n FILTER(ABS(?n) > 1)'), unknownAround('?s :p ?o')].map(needsSource)).toEqual([false, true]);
});

test('the variables of the patterns leave out those that only a FILTER reads', () => {
  expect([...patternVariablesOf(normalized('?s :p ?o OPTIONAL { ?o :q ?x } FILTER(?x < ?t)'))].sort()).toEqual(['o', 's', 'x']);
});
