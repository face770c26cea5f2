const { ENDPOINT_PUSHDOWNS } = require('@comunica-lateral/endpoints-lateral/lib/pushdowns');
const { PlanDescriber } = require('../../../src/planner/plan/describe');
const { PREFIXES } = require('../../support/algebra');
const { contextOn, endpointSource, hostSource, scopeWith, translated } = require('../../support/planner');

const describer = new PlanDescriber({ prefixes: PREFIXES, names: { s_1: 's' } }, ENDPOINT_PUSHDOWNS);
const described = async (...args) => describer.describe(await translated(...args));

test('a leaf says who answers it, with the names and prefixes of the query text', async () => {
  expect(await described('?s_1 a :Person')).toBe('?s a :Person; memory: a store');
});

test.each([
  '_:b :p "text"@en',
  '?s :p "2020-01-01"^^xsd:date',
  '?s :p <<( :a :b ?c )>>',
  'GRAPH ?g { ?s :p <urn:other> }',
])('the pattern %s is printed as it was written', async (pattern) => {
  expect(await described(pattern)).toBe(`${pattern}; memory: a store`);
});

test('an endpoint leaf lists its operators and patterns, and how it is sent', async () => {
  const context = contextOn([endpointSource('', { hasLateral: true })]);
  expect(await described('?s :p ?o LATERAL { ?o :q+ ?x }', context))
    .toBe('lateral of ?s :p ?o . ?o :q+ ?x; endpoint: an endpoint, streamed, as it has LATERAL');
  expect(await described('?s :p ?o', context, scopeWith(['s', 'o']))).toBe('?s :p ?o; endpoint: an endpoint, in batches by ?s ?o');
  expect(await described('?s :p ?o', context, scopeWith([]))).toBe('?s :p ?o; endpoint: an endpoint, in batches');
});

test('a host leaf does not show the active graph', async () => {
  const context = contextOn([hostSource()], { isFilteredAlikeByComunica: () => true });
  const { input } = await translated('GRAPH ?g { ?s :p ?o FILTER(isIRI(?o)) }', context);
  expect(describer.describe(input)).toBe('filter of ?s :p ?o; host: a hypermedia source');
});

test('EXISTS is named in its expression, without its pattern', async () => {
  expect(await described('BIND(EXISTS { ?s :p ?o } || NOT EXISTS { ?s :q ?o } AS ?b)')).toBe('EXISTS || NOT EXISTS AS ?b');
});
