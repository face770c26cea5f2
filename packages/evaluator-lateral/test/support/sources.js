// Sources, and a catalog of them, without an engine.
const { build } = require('@comunica-lateral/algebra-lateral/internal');
const { CompactStore } = require('@comunica-lateral/stores-lateral/lib/compact-store');
const { openInMemory } = require('@comunica-lateral/stores-lateral/lib/open-in-memory');
const { Skolemizer } = require('@comunica-lateral/stores-lateral/lib/skolemizer');
const { quadsOf, spell, storeOf } = require('../../../../test/support/rows');
const { MemoryBudget } = require('../../src/rows/memory-budget');
const { nextTurn, Pause } = require('../../src/rows/pausable');
const { Catalog } = require('../../src/sources/catalog');
const { Dataset } = require('../../src/sources/dataset');

/** The store in which a file is kept, with some TriG in it. */
function compactStoreOf(trig) {
  const store = new CompactStore(build.DF);
  quadsOf(trig).forEach(quad => store.add(quad));
  return store;
}

/** A store with some TriG in it, which is read directly. `makeStore` chooses the kind of store. */
function memorySource(trig = '', makeStore = storeOf) {
  return openInMemory(makeStore(trig), { reason: 'a store', labels: new Skolemizer('0', false, term => term), budget: new MemoryBudget(256) });
}

/**
 * Like `memorySource`, but it records its use: its `lookups`, each like `:a :p ?`, the `quadsRead`, the lookups that are `open`,
 * and the most that were waiting at once. With `waits`, each lookup pauses first. The lookup `failsOn` throws.
 */
function watchedSource(trig, { waits = false, failsOn } = {}) {
  const store = memorySource(trig);
  let waiting = 0;
  function* match(...terms) {
    const lookup = terms.slice(0, 3).map(rowTerm => rowTerm ? spell(rowTerm.term) : '?').join(' ');
    source.lookups.push(lookup);
    if (lookup === failsOn) {
      throw new Error('the source broke');
    }
    source.open++;
    try {
      if (waits) {
        source.mostWaiting = Math.max(source.mostWaiting, ++waiting);
        yield new Pause(nextTurn());
        waiting--;
      }
      for (const quad of store.match(...terms)) {
        source.quadsRead++;
        yield quad;
      }
    } finally {
      source.open--;
    }
  }
  // Without its encoded reader, every pattern has to go through `match`.
  const reader = { size: (...args) => store.reader.size(...args) };
  const source = { ...store, reader, match, lookups: [], quadsRead: 0, open: 0, mostWaiting: 0 };
  return source;
}

/**
 * A catalog of sources. `openService` stands in for Comunica, and `from` is the algebra of a FROM clause.
 * A source may have its `copier` as a member.
 */
function catalogOf(sources, { openService, from } = {}) {
  const { signal } = new AbortController();
  return new Catalog(new Dataset(sources, signal, from), openService, signal, sources.map(({ copier }) => copier));
}

module.exports = { catalogOf, compactStoreOf, memorySource, watchedSource };
