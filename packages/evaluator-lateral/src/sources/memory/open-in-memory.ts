// Chooses the reader for an in-memory store: by term IDs where the store exposes them, and otherwise by terms.
import type { MemoryBudget } from '../../rows/memory-budget';
import { RowTerm } from '../../rows/row-term';
import type { Source } from '../source';
import { CompactStore } from './compact-store';
import { EncodedReader } from './encoded-reader';
import { encodedRdfStore } from './rdf-stores';
import type { Skolemizer } from './skolemizer';
import { type Store, TermReader } from './term-reader';

/** Opens a store for one query. No index or count outlives the query, so the next query sees any changes to the store. */
export function openInMemory(
  store: Store | CompactStore,
  skolemizer: Skolemizer,
  unionDefaultGraph: boolean,
  budget: MemoryBudget,
): Pick<Source, 'reader' | 'match' | 'count'> {
  const encoded = store instanceof CompactStore ? store : encodedRdfStore(store);
  const reader = encoded ?
    new EncodedReader(encoded, skolemizer, unionDefaultGraph, budget) :
    new TermReader(store as Store, skolemizer, unionDefaultGraph);
  return {
    reader,
    match: (subject, predicate, object, graph) => reader.match(subject, predicate, object, graph),
    count(subject, predicate, object): number {
      const [s, p, o] = [subject, predicate, object].map(term => term && new RowTerm(term));
      return reader.size(s, p, o, undefined, Number.POSITIVE_INFINITY);
    },
  };
}
