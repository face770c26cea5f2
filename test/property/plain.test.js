// Random queries without LATERAL, held to the reference evaluator.
const { ENGINES } = require('../support/engines');
const { temporaryFiles } = require('../support/files');
const { bag, dealt, PREFIX, storeOf } = require('../support/rows');
const { withOnlyMatch } = require('../support/sources');
const { checkQueries } = require('./queries');

const save = temporaryFiles();

function checkOn(sourcesOf, { version = 'Comunica 5', context, ...options }) {
  const engine = ENGINES[version]();
  return checkQueries({ runs: 100, shape: 'plain', version, ...options }, async ({ query, data, expected, rowsFrom }) => {
    expect(query).not.toContain('LATERAL');
    expect(await rowsFrom(engine, { sources: sourcesOf(data), ...context })).toEqual(bag(expected));
  });
}

describe('a query without LATERAL gives what the definition gives', () => {
  test('on a store, while joins are hashed on computed keys and switch from lookups to a table', async () => {
    const engine = ENGINES['Comunica 5']();
    const features = [/\bbind-or-hash-join\(.*rows hashed/u, / hash-join\(.* on \?/u, /path\(/u, /graph\(/u, /pattern\(.*<<\(/u];
    const unseen = new Set(features);
    await checkQueries({ runs: 500, seed: 31, shape: 'plain' }, async ({ query, data, expected, rowsFrom }) => {
      expect(await rowsFrom(engine, { sources: [storeOf(data)] })).toEqual(bag(expected));
      const plan = unseen.size > 0 ? (await engine.explain(PREFIX + query, { sources: [storeOf(data)] }, 'physical')).data : '';
      features.filter(feature => feature.test(plan)).forEach(feature => unseen.delete(feature));
    });
    expect([...unseen]).toEqual([]);
  });

  test('on a file', () => {
    let files = 0;
    return checkOn(data => [save(`${files++}.trig`, PREFIX + data)], { seed: 32 });
  });

  test('with hardly any memory to spend', () => checkOn(data => [storeOf(data)], { seed: 33, context: { lateralMemory: 0.001 } }));

  test('on a source with only match', () => checkOn(data => [withOnlyMatch(storeOf(data))], { seed: 34 }));

  test('across two stores', () => checkOn(dealt, { seed: 35, blankNodes: false }));

  test('on Comunica 4', () => checkOn(data => [storeOf(data)], { seed: 36, version: 'Comunica 4' }));
});
