const { SourceSelection } = require('../../../src/planner/analysis/source-selection');
const { contextOn, endpointSource, memorySource, normalized } = require('../../support/planner');

const selection = (sources, options) => new SourceSelection(contextOn(sources, options));
const endpointFor = (group, sources = [endpointSource()], options = {}) =>
  selection(sources, options).endpointFor(normalized(group), false);
const hosts = { findCustomActor: async leaf => leaf.type === 'path' ? 'my path actor' : undefined };

describe('sourcesOf', () => {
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
    expect(await selection(sources).sourcesOf(normalized(group), false)).toEqual(positions);
  });

  test('the same pattern has other sources inside a GRAPH clause', async () => {
    const [one, pattern] = [selection(sources), normalized('?s :p ?o')];
    expect([await one.sourcesOf(pattern, false), await one.sourcesOf(pattern, true)]).toEqual([[0], [2]]);
  });
});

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
    ['a leaf that a custom actor handles', '?s :p ?o . ?o :q+ ?x', { hosts }],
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
