const { SourceSelection } = require('../../../src/planner/analysis/source-selection');
const { PREFIXES } = require('../../support/algebra');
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

  test.each([
    ['a sort without LIMIT', 'SELECT ?s { ?s :p ?o } ORDER BY ?o'],
    ['a form on which servers disagree', '?s :p ?o BIND(BNODE() AS ?b)'],
  ])('gives none for %s', async (_, group) => {
    expect(await endpointFor(group)).toBeUndefined();
  });
});

describe('isSentToSoleEndpoint', () => {
  const isSent = (group, sources = [endpointSource()]) => selection(sources).isSentToSoleEndpoint(normalized(group));

  test('an endpoint that is the only source relays a SERVICE', async () => {
    expect(await isSent('SERVICE :other { ?s :p ?o }')).toBe(true);
  });

  test.each([
    ['is SILENT', 'SERVICE SILENT :other { ?s :p ?o }', [endpointSource()]],
    ['has a variable target', 'SERVICE ?url { ?s :p ?o }', [endpointSource()]],
    ['has LATERAL', 'SERVICE :other { ?s :p ?o LATERAL { ?o :q ?x } }', [endpointSource('', { hasLateral: true })]],
    ['names the endpoint itself', 'SERVICE :sparql { ?s :p ?o }', [endpointSource()]],
    ['has been refused by the endpoint', 'SERVICE :other { ?s :p ?o }', [endpointSource('', { refused: [`${PREFIXES['']}other`] })]],
    ['is in a query with another source', 'SERVICE :other { ?s :p ?o }', [endpointSource(), memorySource()]],
  ])('a SERVICE is called from here if it %s', async (_, group, sources) => {
    expect(await isSent(group, sources)).toBe(false);
  });

  test('a service that is built into the server is sent even beside other sources, but not without an endpoint', async () => {
    const group = 'SERVICE <http://wikiba.se/ontology#around> { ?s :p ?o }';
    expect(await isSent(group, [endpointSource(), memorySource()])).toBe(true);
    expect(await isSent(group, [memorySource()])).toBe(false);
  });
});

test('customActorOf names the actor that would handle any leaf below an operation', async () => {
  const withActor = selection([memorySource()], { hosts });
  expect(await withActor.customActorOf(normalized('?s :p ?o OPTIONAL { ?o :q+ ?x }'))).toBe('my path actor');
  expect(await withActor.customActorOf(normalized('?s :p ?o OPTIONAL { ?o :q ?x }'))).toBeUndefined();
});
