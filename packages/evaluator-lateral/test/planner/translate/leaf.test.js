const { translateLeaf } = require('../../../src/planner/translate/leaf');
const { contextOn, endpointSource, memorySource, normalized, ROOT_SCOPE, scopeWith, translatedLines } = require('../../support/planner');

const route = { sources: [0], reason: 'a test' };

function leaf(group, access, { scope = ROOT_SCOPE } = {}) {
  return translateLeaf(normalized(group), { access, ...route }, scope, contextOn([memorySource()]));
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

describe('a leaf of a pushdown', () => {
  test('is keyed by its correlated variables', () => {
    expect(leaf('?s :p ?o', 'endpoint', { scope: scopeWith(['s', 'unused']) }))
      .toMatchObject({ type: 'pushdown', name: 'endpoint', route, correlated: ['s'], key: { variables: ['s'] } });
  });

  test('has no key if it is volatile', () => {
    expect(leaf('?s :p ?o BIND(RAND() AS ?r)', 'endpoint')).toMatchObject({ key: undefined });
  });
});
