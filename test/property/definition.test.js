const N3 = require('n3');
const { ENGINES, VERSIONS } = require('../support/engines');
const { bag, dealt, PREFIX, quadsOf, select, storeOf } = require('../support/rows');
const { quadstoreOf } = require('../support/sources');
const { checkQueries } = require('./queries');

describe.each(VERSIONS)('%s gives what the definition gives', (version) => {
  const engine = ENGINES[version]();

  /** The ways in which the leaves of a query were answered. */
  async function waysOf(query, context) {
    const { data } = await engine.explain(PREFIX + query, context, 'physical');
    return [...data.matchAll(/; (memory|host): /gu)].map(([, way]) => way);
  }

  test.each([['prepared', 'memory', 300, 1], ['general', 'host', 200, 2]])('on the %s path, with every leaf by %s', async (lateralPath, way, runs, seed) => {
    const ways = new Set();
    await checkQueries({ runs, seed }, async ({ query, data, expected }) => {
      const context = { sources: [storeOf(data)], lateralPath };
      expect(bag(await select(engine, query, { ...context }))).toEqual(bag(expected));
      (await waysOf(query, { ...context })).forEach(each => ways.add(each));
    });
    expect([...ways]).toEqual([way]);
  });

  test('on quadstore', () => checkQueries({ runs: 100, seed: 8 }, async ({ query, data, expected }) => {
    expect(bag(await select(engine, query, { sources: [await quadstoreOf(data)] }))).toEqual(bag(expected));
  }));

  test('across a store and a source of the host\'s', () => checkQueries({ runs: 100, seed: 9, blankNodes: false }, async ({ query, data, expected }) => {
    const [first, second] = dealt(data);
    expect(bag(await select(engine, query, { sources: [first, second.asDataset()] }))).toEqual(bag(expected));
  }));

  test('on N3.Store', () => checkQueries({ runs: 100, seed: 3 }, async ({ query, data, expected }) => {
    expect(bag(await select(engine, query, { sources: [new N3.Store(quadsOf(data))] }))).toEqual(bag(expected));
  }));

  test('across two stores', () => checkQueries({ runs: 100, seed: 4, blankNodes: false }, async ({ query, data, expected }) => {
    expect(bag(await select(engine, query, { sources: dealt(data) }))).toEqual(bag(expected));
  }));
});
