// Opens an in-memory store for reading by term IDs: its own where it exposes them, and otherwise ours.
import type { MemoryBudget } from '../../rows/memory-budget';
import { RowTerm } from '../../rows/row-term';
import { ValueCache } from '../../values/standard/value-cache';
import type { Source } from '../source';
import { CompactStore } from './compact-store';
import { EncodedReader } from './encoded-reader';
import { encodedRdfStore } from './rdf-stores';
import type { Labelling } from './skolemizer';
import { TermDictionary } from './term-dictionary';
import { type Store, TermStore } from './term-store';

/** Opens a store for one query. No count or index of quads outlives the query, so the next query sees any changes to the store. */
export function openInMemory(
  store: Store | CompactStore,
  skolemizer: Labelling,
  unionDefaultGraph: boolean,
  budget: MemoryBudget,
  valueCacheOf: (numbering: object) => ValueCache = (): ValueCache => new ValueCache(),
): Pick<Source, 'reader' | 'match' | 'count'> {
  const encoded = store instanceof CompactStore ? store : encodedRdfStore(store) ?? new TermStore(store);
  const dictionary = new TermDictionary(encoded, skolemizer, valueCacheOf(encoded.numbering));
  const reader = new EncodedReader(encoded, dictionary, unionDefaultGraph, budget);
  return {
    reader,
    match: (subject, predicate, object, graph) => reader.match(subject, predicate, object, graph),
    count(subject, predicate, object): number {
      const [s, p, o] = [subject, predicate, object].map(term => term && new RowTerm(term));
      return reader.size(s, p, o, undefined, Number.POSITIVE_INFINITY);
    },
  };
}
