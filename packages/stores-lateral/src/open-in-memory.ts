// Opens an in-memory store as a source, which is read by term IDs: its own where it exposes them, and otherwise ours.
import type { MemoryBudget } from '@comunica-lateral/evaluator-lateral/lib/rows/memory-budget';
import { RowTerm } from '@comunica-lateral/evaluator-lateral/lib/rows/row-term';
import type { Source } from '@comunica-lateral/evaluator-lateral/lib/sources/source';
import { ValueCache } from '@comunica-lateral/evaluator-lateral/lib/values/standard/value-cache';
import { CompactStore } from './compact-store';
import { EncodedPattern, isSimplePattern } from './encoded-pattern';
import { EncodedReader } from './encoded-reader';
import { encodedRdfStore } from './rdf-stores';
import type { Labelling } from './skolemizer';
import { TermDictionary } from './term-dictionary';
import { type Store, TermIds, TermStore } from './term-store';

/** What an engine keeps of its stores from one query to the next. An entry goes when its store does. */
export class StoreCache {
  private readonly termIds = new WeakMap<Store, TermIds>();
  /** The parsed literals, by the numbering of their terms. */
  private readonly values = new WeakMap<object, ValueCache>();

  public termIdsOf(store: Store): TermIds {
    return this.termIds.get(store) ?? this.termIds.set(store, new TermIds()).get(store)!;
  }

  public valuesOf(numbering: object, settings: string): ValueCache {
    const known = this.values.get(numbering);
    return known?.settings === settings ? known : this.values.set(numbering, new ValueCache(settings)).get(numbering)!;
  }
}

export interface StoreOptions {
  reason: string;
  labels: Labelling;
  budget: MemoryBudget;
  unionDefaultGraph?: boolean;
  cache?: StoreCache;
  /** Stands for the settings on which the value of a literal depends. Without it, no values are shared with other queries. */
  valueSettings?: string;
}

/** Opens a store for one query. No count or index of quads outlives the query, so the next query sees any changes to the store. */
export function openInMemory(store: Store | CompactStore, options: StoreOptions): Source {
  const { reason, labels, budget, unionDefaultGraph = false, cache = new StoreCache(), valueSettings } = options;
  const encoded = store instanceof CompactStore ? store : encodedRdfStore(store) ?? new TermStore(store, cache.termIdsOf(store));
  const values = valueSettings === undefined ? new ValueCache() : cache.valuesOf(encoded.numbering, valueSettings);
  const reader = new EncodedReader(encoded, new TermDictionary(encoded, labels, values), unionDefaultGraph, budget);
  return {
    access: 'memory',
    reason,
    mayRepeat: unionDefaultGraph,
    match: (subject, predicate, object, graph) => reader.match(subject, predicate, object, graph),
    graphs: () => reader.graphs(),
    reader: {
      size: (subject, predicate, object, graph, limit) => reader.size(subject, predicate, object, graph, limit),
      compile: (pattern, slots, timeSlice) => isSimplePattern(pattern) ? new EncodedPattern(pattern, reader, slots, timeSlice) : undefined,
      hashed: predicate => reader.hashed(predicate),
    },
    count(subject, predicate, object): number {
      const [s, p, o] = [subject, predicate, object].map(term => term && new RowTerm(term));
      return reader.size(s, p, o, undefined, Number.POSITIVE_INFINITY);
    },
  };
}
