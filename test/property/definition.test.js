const N3 = require('n3');
const { ENGINES, VERSIONS } = require('../support/engines');
const { bag, dealt, PREFIX, quadsOf, select, storeOf } = require('../support/rows');
const { checkQueries } = require('./queries');

/** A store that notes whether it was read as a stream. Comunica reads it so, and the prepared path does not. */
function watched(data) {
  const store = storeOf(data);
  const { matchBindings } = store;
  store.matchBindings = (...pattern) => {
    store.wasStreamed = true;
    return matchBindings.apply(store, pattern);
  };
  return store;
}

describe.each(VERSIONS)('%s gives what the definition gives', (version) => {
  const engine = ENGINES[version]();

  test('on the prepared path, which is really taken', () => checkQueries({ runs: 300, seed: 1 }, async ({ query, data, expected }) => {
    const store = watched(data);
    expect(bag(await select(engine, query, { sources: [store] }))).toEqual(bag(expected));
    expect(store.wasStreamed).toBeUndefined();
    const plan = await engine.explain(PREFIX + query, { sources: [store] }, 'physical');
    expect(plan.data).toContain('lateral(prepared');
    expect(plan.data).not.toContain('lateral(general');
  }));

  test('on the general path', async () => {
    let streamed = 0;
    await checkQueries({ runs: 200, seed: 2 }, async ({ query, data, expected }) => {
      const store = watched(data);
      expect(bag(await select(engine, query, { sources: [store], lateralPath: 'general' }))).toEqual(bag(expected));
      streamed += Number(store.wasStreamed === true);
    });
    expect(streamed).toBeGreaterThan(0);
  });

  test('on N3.Store', () => checkQueries({ runs: 100, seed: 3 }, async ({ query, data, expected }) => {
    expect(bag(await select(engine, query, { sources: [new N3.Store(quadsOf(data))] }))).toEqual(bag(expected));
  }));

  test('across two stores', () => checkQueries({ runs: 100, seed: 4, blankNodes: false }, async ({ query, data, expected }) => {
    expect(bag(await select(engine, query, { sources: dealt(data) }))).toEqual(bag(expected));
  }));
});
