const { MemoryBudget } = require('@comunica-lateral/evaluator-lateral/lib/rows/memory-budget');
const { DEFAULT_GRAPH, RowTerm } = require('@comunica-lateral/evaluator-lateral/lib/rows/row-term');
const { RdfStore, RdfStoreIndexNestedMapQuoted } = require('rdf-stores');
const { quadsOf } = require('../../../test/support/rows');
const { openInMemory } = require('../src/open-in-memory');
const { Skolemizer } = require('../src/skolemizer');

const POSITIONS = { g: 'graph', s: 'subject', p: 'predicate', o: 'object' };
// Each index meets the terms in another order than the others do.
const QUADS = quadsOf(':a :q :x . :b :p :y . :c :q :y . :a :p :y . :c :p :x . :c :p :y . :a :p :x . :d :p :z .');

function sourceOn(indexes) {
  const store = new RdfStore({
    ...RdfStore.createDefault().options,
    indexCombinations: indexes.split(' ').map(index => [...index].map(letter => POSITIONS[letter])),
    indexConstructor: options => new RdfStoreIndexNestedMapQuoted(options),
  });
  QUADS.forEach(quad => store.addQuad(quad));
  return openInMemory(store, { labels: new Skolemizer('0', false, term => term), budget: new MemoryBudget(256) });
}

describe.each(['gspo gpos gosp', 'gspo gosp', 'gpos', 'gpso gosp'])('in a store with the indexes %s', (indexes) => {
  test.each(['subject', 'object'])('a lookup by %s gives its matches in the same order once the predicate is hashed', (position) => {
    const { match: find, reader } = sourceOn(indexes);
    const predicate = new RowTerm(QUADS[1].predicate);
    const lookUp = (quad) => {
      const { subject, object } = { [position]: new RowTerm(quad[position]) };
      return Array.from(find(subject, predicate, object, DEFAULT_GRAPH), match => `${match.subject.key} ${match.object.key}`);
    };
    const first = QUADS.map(lookUp);
    expect(reader.hashed(predicate)).toBe(0);
    const later = Array.from({ length: 10 }, () => QUADS.map(lookUp)).at(-1);
    expect(reader.hashed(predicate)).toBe(6);
    expect(later).toEqual(first);
  });
});
