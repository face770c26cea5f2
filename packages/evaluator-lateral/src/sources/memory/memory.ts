import { Atom } from '../../rows/atom';
import type { Budget } from '../../rows/budget';
import type { Source } from '../source';
import { CompactStore } from './compact';
import { encodedRdfStore } from './rdf-stores';
import { EncodedReader } from './reader';
import type { Skolemizer } from './skolemizer';
import { type Store, TermReader } from './terms';

/** Opens a store for one query. Nothing that is learnt of it outlives that query, so the next one reads it as it is then. */
export function openInMemory(
  store: Store | CompactStore,
  skolemizer: Skolemizer,
  union: boolean,
  budget: Budget,
): Pick<Source, 'reader' | 'match' | 'count'> {
  const encoded = store instanceof CompactStore ? store : encodedRdfStore(store);
  const reader = encoded ? new EncodedReader(encoded, skolemizer, union, budget) : new TermReader(store as Store, skolemizer, union);
  return {
    reader,
    match: (subject, predicate, object, graph) => reader.match(subject, predicate, object, graph),
    count(subject, predicate, object): number {
      const [s, p, o] = [subject, predicate, object].map(term => term && new Atom(term));
      return reader.size(s, p, o, undefined, Number.POSITIVE_INFINITY);
    },
  };
}
