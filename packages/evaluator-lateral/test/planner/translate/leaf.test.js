const { translateLeaf } = require('../../../src/planner/translate/leaf');
const { expressionOf, sse } = require('../../support/algebra');
const { contextOn, endpointSource, memorySource, normalized, ROOT_SCOPE, scopeWith, translatedLines } = require('../../support/planner');

const route = { sources: [0], reason: 'a test' };
const iri = text => expressionOf(text).term;

function leaf(group, access, { scope = ROOT_SCOPE, from } = {}) {
  return translateLeaf(normalized(group), { access, ...route }, scope, contextOn([memorySource()], { from }));
}

describe('lookups', () => {
  const context = contextOn([memorySource(':a :p 1 .'), endpointSource(':a :p 2 .')]);

  test('give a pattern or a path, which names how its sources are read', async () => {
    expect(await translatedLines('?s :p ?o', context)).toEqual(['pattern(?s :p ?o; memory and endpoint: a store, an endpoint)']);
    expect(await translatedLines('?s :p+ ?o', context)).toEqual(['path(?s :p+ ?o; memory and endpoint: a store, an endpoint)']);
  });

  test('in no source count as memory, since they never wait', async () => {
    expect(await translatedLines('?s :missing ?o', context)).toEqual(['pattern(?s :missing ?o; memory: no source has it)']);
  });
});

describe('an endpoint leaf', () => {
  test('is keyed by its correlated variables', () => {
    expect(leaf('?s :p ?o', 'endpoint', { scope: scopeWith(['s', 'unused']) }))
      .toMatchObject({ type: 'endpoint', route, correlated: ['s'], key: { variables: ['s'] }, isFunctionCall: false });
  });

  test('has no key if it is volatile', () => {
    expect(leaf('?s :p ?o BIND(RAND() AS ?r)', 'endpoint')).toMatchObject({ key: undefined, isDeterministic: false });
  });

  test.each([
    ['?s :p ?o', true],
    ['SELECT (COUNT(*) AS ?n) { ?s :p ?o }', true],
    ['SELECT (SAMPLE(?o) AS ?n) { ?s :p ?o }', false],
    ['SELECT ?s { ?s :p ?o } LIMIT 1', false],
  ])('%s is deterministic: %s', (group, isDeterministic) => {
    expect(leaf(group, 'endpoint').isDeterministic).toBe(isDeterministic);
  });
});

describe('a host leaf', () => {
  test('says whether it is repeated, and whether rows may share an evaluation', () => {
    expect(leaf('?s :p ?o', 'host')).toMatchObject({ type: 'host', route, repeated: false, shared: true });
    expect(leaf('?s :p ?o FILTER(RAND() < 0.5)', 'host', { scope: scopeWith(['s']) })).toMatchObject({ repeated: true, shared: false });
  });

  test('matches in the one graph of FROM', () => {
    const from = { type: 'from', default: [iri(':g')], named: [] };
    expect(sse(leaf('?s :p ?o', 'host', { from }).operation)).toBe('(quadpattern (quad :g ?s :p ?o))');
  });

  test('is wrapped in FROM if that has several graphs, or the leaf names a graph', () => {
    expect(sse(leaf('?s :p ?o', 'host', { from: { type: 'from', default: [iri(':g'), iri(':h')], named: [] } }).operation))
      .toBe('(dataset (:g :h) (bgp (triple ?s :p ?o)))');
    expect(sse(leaf('GRAPH ?x { ?s :p ?o }', 'host', { from: { type: 'from', default: [iri(':g')], named: [iri(':h')] } }).operation))
      .toBe('(dataset (:g (named :h)) (quadpattern (quad ?x ?s :p ?o)))');
  });

  test('in a GRAPH clause matches in the active graph, which a variable holds', () => {
    const { operation } = leaf('?s :p ?o', 'host', { scope: { ...ROOT_SCOPE, inGraph: true } });
    expect(operation.patterns[0].graph.termType).toBe('Variable');
  });
});
