// Reads an in-memory store by term IDs, with hash tables for the predicates that are looked up often.
import type { MemoryBudget } from '../../rows/memory-budget';
import { EMPTY, type PausableIterable } from '../../rows/pausable';
import { DEFAULT_GRAPH, type RowTerm } from '../../rows/row-term';
import type { LookupTerm, QuadMatch } from '../quad-lookup';
import type { MemoryReader } from '../source';
import type { EncodedQuads, EncodedStore, Id } from './encoded-store';
import { PredicateIndex } from './predicate-index';
import type { Skolemizer } from './skolemizer';
import { ABSENT, TermDictionary } from './term-dictionary';

/** The cost of a count, as a fraction of the cost of a lookup. */
const COUNT_COST = 0.25;
/** The memory that it takes to count the lookups of one predicate in one graph. */
const TRACKING_BYTES = 256;

/**
 * Iterates over the quads of one lookup. This is the inner loop of every query, so one object is the iterator, the iterator's result and
 * the match.
 */
class MatchIterator implements QuadMatch {
  public done = false;
  public readonly value = this;
  /** A bit for each position that the lookup leaves open: 1 subject, 2 predicate, 4 object, 8 graph. */
  private readonly openPositions: number;

  public constructor(
    private readonly quads: EncodedQuads,
    private readonly dictionary: TermDictionary,
    public subject: RowTerm,
    public predicate: RowTerm,
    public object: RowTerm,
    public graph: RowTerm,
  ) {
    this.openPositions = (subject ? 0 : 1) | (predicate ? 0 : 2) | (object ? 0 : 4) | (graph ? 0 : 8);
  }

  public [Symbol.iterator](): Iterator<QuadMatch> {
    return this as Iterator<QuadMatch>;
  }

  public next(): this {
    const { openPositions, quads, dictionary } = this;
    do {
      this.done = !quads.advance();
    } while (openPositions & 8 && !this.done && quads.graph === dictionary.defaultGraph);
    if (!this.done) {
      this.subject = openPositions & 1 ? dictionary.node(quads.subject) : this.subject;
      this.predicate = openPositions & 2 ? dictionary.node(quads.predicate) : this.predicate;
      this.object = openPositions & 4 ? dictionary.object(quads.object) : this.object;
      this.graph = openPositions & 8 ? dictionary.node(quads.graph) : this.graph;
    }
    return this;
  }
}

/** Reads a store for one query, and gives what Comunica would: skolemized blank nodes, and with `unionDefaultGraph` applied. */
export class EncodedReader implements MemoryReader {
  public readonly dictionary: TermDictionary;
  /** For each predicate and graph, two indexes: by subject and by object. */
  private readonly predicateIndexes = new Map<number, Map<Id, PredicateIndex[]>>();

  public constructor(
    private readonly store: EncodedStore,
    skolemizer: Skolemizer,
    private readonly unionDefaultGraph: boolean,
    private readonly budget: MemoryBudget,
  ) {
    this.dictionary = new TermDictionary(store, skolemizer, budget);
  }

  public match(subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm): PausableIterable<QuadMatch> {
    const { dictionary } = this;
    const s = subject && dictionary.idOf(subject);
    const p = predicate && dictionary.idOf(predicate);
    const o = object && dictionary.idOf(object);
    const g = this.graphOf(graph);
    if (s === ABSENT || p === ABSENT || o === ABSENT || g === ABSENT) {
      return EMPTY;
    }
    return new MatchIterator(this.find(s, p, o, g), dictionary, subject!, predicate!, object!, graph!);
  }

  /**
   * A lookup by IDs, from a hash table if one is ready and otherwise from the store. The table is not used if it could give the matches
   * in another order than the store does, because a LIMIT or a SAMPLE would then depend on how many left rows came before.
   */
  public find(s: Id, p: Id, o: Id, g: Id): EncodedQuads {
    const table = this.predicateIndexFor(s, p, o, g)?.recordLookup(1);
    const key = s ?? o!;
    return table && (table.size(key) < 2 || this.store.isInScanOrder?.(s, p, o, g)) ? table.find(key) : this.store.find(s, p, o, g);
  }

  public size(subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm, limit: number): number {
    const { dictionary } = this;
    const s = subject && dictionary.idOf(subject);
    const p = predicate && dictionary.idOf(predicate);
    const o = object && dictionary.idOf(object);
    const g = this.graphOf(graph);
    if (s === ABSENT || p === ABSENT || o === ABSENT || g === ABSENT) {
      return 0;
    }
    return this.predicateIndexFor(s, p, o, g)?.recordLookup(COUNT_COST)?.size(s ?? o!) ?? this.store.size(s, p, o, g, limit);
  }

  public graphs(): RowTerm[] {
    return this.store.graphs().filter(id => id !== this.dictionary.defaultGraph).map(id => this.dictionary.node(id));
  }

  public hashed(predicate: RowTerm): number {
    const indexes = [...this.predicateIndexes.get(this.dictionary.idOf(predicate))?.values() ?? []].flat();
    return indexes.reduce((sum, { table }) => sum + (table?.length ?? 0), 0);
  }

  /** The ID to look up for a graph. With `unionDefaultGraph`, the default graph is `undefined`, which matches all graphs. */
  public graphOf(graph: LookupTerm): Id {
    if (graph === DEFAULT_GRAPH || graph?.term.termType === 'DefaultGraph') {
      return this.unionDefaultGraph ? undefined : this.dictionary.defaultGraph;
    }
    return graph && this.dictionary.idOf(graph);
  }

  /** The index for a lookup that gives the predicate and exactly one of subject and object. Other lookups have none. */
  private predicateIndexFor(s: Id, p: Id, o: Id, g: Id): PredicateIndex | undefined {
    if (p === undefined || (s === undefined) === (o === undefined) || this.store.lookupCost === 0) {
      return undefined;
    }
    const byGraph = this.predicateIndexes.get(p) ?? this.predicateIndexes.set(p, new Map()).get(p)!;
    return (byGraph.get(g) ?? this.createIndexes(byGraph, p, g))?.[s === undefined ? 1 : 0];
  }

  private createIndexes(byGraph: Map<Id, PredicateIndex[]>, predicate: number, graph: Id): PredicateIndex[] | undefined {
    return this.budget.reserve(TRACKING_BYTES, byGraph.size * TRACKING_BYTES) ?
      byGraph.set(graph, [0, 1].map(column => new PredicateIndex(this.store, this.budget, predicate, graph, column))).get(graph) :
      undefined;
  }
}
