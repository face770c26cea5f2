const { ArrayIterator } = require('asynciterator');
const { MemoryBudget } = require('../../../src/rows/memory-budget');
const { LookupForecast } = require('../../../src/sources/host/lookup-forecast');
const { explained, lateral, pattern, ROUTE, rowsOf, termOf, valuesOf } = require('../../support/operators');
const { catalogOf } = require('../../support/sources');

const leaf = { type: 'host', operation: { type: 'bgp', patterns: [pattern('?s :n ?n').pattern] }, route: ROUTE };
const SOLUTIONS = [[':a', '1'], [':a', '2'], [':b', '3']].map(([s, n]) => new Map([['s', termOf(s)], ['n', termOf(n)]]));

/** A catalog whose host answers `?s :n ?n` with SOLUTIONS, and claims that the whole leaf has `size` rows. */
function hostCatalog({ size = 1e9, prefersBatches = false } = {}) {
  const openBatch = async rows => ({
    stream: new ArrayIterator(SOLUTIONS.filter(each => rows.some(row => [...row].every(([name, term]) => each.get(name).equals(term))))),
    size: async () => ({ rows: size }),
  });
  const host = {
    optimize: async () => ({ open: row => openBatch([row]), openBatch, prefersBatches, openOperands: () => [] }),
    concurrency: 4,
    batchSize: 100,
    budget: new MemoryBudget(256),
    forecast: new LookupForecast(),
    signal: new AbortController().signal,
    checkLookupTerm: () => undefined,
  };
  return catalogOf([{ access: 'host', members: [] }], { hosts: { hostFor: () => host } });
}

test('a leaf that is evaluated once is streamed, with the injected row', async () => {
  expect(await rowsOf(leaf, { catalog: hostCatalog(), injected: { s: ':b', x: '0' } })).toEqual([{ s: ':b', n: '3', x: '0' }]);
});

test.each([
  ['3 looked up', {}],
  ['1 batch', { prefersBatches: true }],
  ['read once, and 3 rows hashed', { size: 3 }],
])('a repeated leaf gives the same rows when the physical plan says "%s"', async (note, host) => {
  const plan = lateral(valuesOf('s', [':b', ':c', ':a']), { ...leaf, repeated: true, shared: true, waits: true });
  const { rows, nodes } = await explained(plan, { catalog: hostCatalog(host) });
  expect(rows).toEqual([{ s: ':b', n: '3' }, { s: ':a', n: '1' }, { s: ':a', n: '2' }]);
  expect(nodes.at(-1).how).toBe(note);
});

test('as the outer scan, it reports the size that Comunica estimates', async () => {
  const forecast = { trackOuterScan: jest.fn(() => () => undefined) };
  await rowsOf({ ...leaf, isOuterScan: true }, { catalog: hostCatalog({ size: 42 }), forecast });
  expect(await forecast.trackOuterScan.mock.calls[0][0].total()).toBe(42);
});
