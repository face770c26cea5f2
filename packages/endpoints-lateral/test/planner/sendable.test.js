const { contextOn, endpointSource, memorySource, normalized } = require('../../../evaluator-lateral/test/support/planner');
const { Sendable } = require('../../src/planner/sendable');

const endpointFor = (group, sources = [endpointSource()], options = {}) =>
  new Sendable(contextOn(sources, options)).endpointFor(normalized(group), false);

describe('endpointFor', () => {
  test('gives the endpoint if no other source has any of the patterns', async () => {
    const sources = [memorySource(':a :p :b .'), endpointSource(':a :q :b .')];
    expect(await endpointFor('?s :q ?o FILTER(?o > 1)', sources)).toBe(1);
    expect(await endpointFor('?s :q ?o . ?s :p ?x', sources)).toBeUndefined();
    expect(await endpointFor('?s :p ?x', sources)).toBeUndefined();
  });

  test('gives it for LATERAL only if it supports that', async () => {
    expect(await endpointFor('?s :p ?o LATERAL { ?o :q ?x }', [endpointSource('', { hasLateral: true })])).toBe(0);
    expect(await endpointFor('?s :p ?o LATERAL { ?o :q ?x }')).toBeUndefined();
  });

  test.each([
    ['a function that only this engine has', '?s :p ?o FILTER(:f(?o))', { isLocalCall: call => call.subType === 'named' }],
    ['a top-k in a custom order', 'SELECT ?s { ?s :p ?o } ORDER BY ?o LIMIT 1', { hasCustomOrder: true }],
    ['MAX in a custom order', 'SELECT (MAX(?o) AS ?m) { ?s :p ?o }', { hasCustomOrder: true }],
  ])('gives none for %s', async (_, group, options) => {
    expect(await endpointFor(group)).toBe(0);
    expect(await endpointFor(group, [endpointSource()], options)).toBeUndefined();
  });

  test('gives none for a form on which servers disagree, unless the query has no LATERAL and no other source', async () => {
    const group = '?s :p ?o { SELECT ?s { ?s :q :o } LIMIT 1 }';
    expect(await endpointFor(group)).toBeUndefined();
    expect(await endpointFor(group, [endpointSource()], { isStandardSparql: true })).toBe(0);
    expect(await endpointFor(group, [endpointSource(':a :p 1 ; :q :o .'), endpointSource()], { isStandardSparql: true })).toBeUndefined();
  });

  test('gives none for an UNDEF, even without LATERAL', async () => {
    expect(await endpointFor('VALUES ?s { :a UNDEF } ?s :p ?o', [endpointSource()], { isStandardSparql: true })).toBeUndefined();
  });
});
