// Sources, and a catalog of them, without an engine.
const { storeOf } = require('../../../../test/support/rows');
const { MemoryBudget } = require('../../src/rows/memory-budget');
const { Catalog } = require('../../src/sources/catalog');
const { Dataset } = require('../../src/sources/dataset');
const { openInMemory } = require('../../src/sources/memory/open-in-memory');
const { Skolemizer } = require('../../src/sources/memory/skolemizer');

/** A store with some TriG in it, which is read directly. */
function memorySource(trig = '') {
  const opened = openInMemory(storeOf(trig), new Skolemizer('0', false, term => term), false, new MemoryBudget(256));
  return { access: 'memory', reason: 'a store', members: [], ...opened };
}

/** A catalog of sources. `hosts` and `openService` stand in for Comunica, and `from` is the algebra of a FROM clause. */
function catalogOf(sources, { hosts = {}, openService, from } = {}) {
  const { signal } = new AbortController();
  return new Catalog(new Dataset(sources, signal, from), hosts, openService, signal);
}

module.exports = { catalogOf, memorySource };
