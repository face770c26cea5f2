// Reads an in-memory store by term IDs, with hash tables for the predicates that are looked up often.
import type { MemoryBudget } from '@comunica-lateral/evaluator-lateral/lib/rows/memory-budget';
import { EMPTY, type PausableIterable } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import { DEFAULT_GRAPH, type RowTerm } from '@comunica-lateral/evaluator-lateral/lib/rows/row-term';
import type { LookupTerm, QuadMatch } from '@comunica-lateral/evaluator-lateral/lib/sources/quad-lookup';
import type { EncodedQuads, EncodedStore, Id } from './encoded-store';
import { PredicateReader } from './predicate-reader';
import { ABSENT, type TermDictionary } from './term-dictionary';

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
      this.subject = openPositions & 1 ? dictionary.rowTerm(quads.subject) : this.subject;
      this.predicate = openPositions & 2 ? dictionary.rowTerm(quads.predicate) : this.predicate;
      this.object = openPositions & 4 ? dictionary.rowTerm(quads.object) : this.object;
      this.graph = openPositions & 8 ? dictionary.rowTerm(quads.graph) : this.graph;
    }
    return this;
  }
}

/** Reads a store for one query, and gives what Comunica would: skolemized blank nodes, and with `unionDefaultGraph` applied. */
export class EncodedReader {
  /** By predicate, and then by graph. */
  private readonly predicateReaders = new Map<number, Map<Id, PredicateReader>>();

  public constructor(
    private readonly store: EncodedStore,
    public readonly dictionary: TermDictionary,
    private readonly unionDefaultGraph: boolean,
    private readonly budget: MemoryBudget,
  ) {}

  public match(subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm): PausableIterable<QuadMatch> {
    const { dictionary } = this;
    const s = subject && dictionary.idOf(subject);
    const p = predicate && dictionary.idOf(predicate);
    const o = object && dictionary.idOf(object);
    const g = this.graphOf(graph);
    if (s === ABSENT || p === ABSENT || o === ABSENT || g === ABSENT) {
      return EMPTY;
    }
    const quads = p === undefined ? this.store.find(s, p, o, g) : this.predicateReader(p, g).find(s, o);
    return new MatchIterator(quads, dictionary, subject!, predicate!, object!, graph!);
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
    return p === undefined ? this.store.size(s, p, o, g, limit) : this.predicateReader(p, g).size(s, o, limit);
  }

  public graphs(): RowTerm[] {
    return this.store.graphs().filter(id => id !== this.dictionary.defaultGraph).map(id => this.dictionary.rowTerm(id));
  }

  public hashed(predicate: RowTerm): number {
    return [...this.predicateReaders.get(this.dictionary.idOf(predicate))?.values() ?? []].reduce((sum, { hashed }) => sum + hashed, 0);
  }

  /** The ID to look up for a graph. With `unionDefaultGraph`, the default graph is `undefined`, which matches all graphs. */
  public graphOf(graph: LookupTerm): Id {
    if (graph === DEFAULT_GRAPH || (graph?.source === undefined && graph?.term.termType === 'DefaultGraph')) {
      return this.unionDefaultGraph ? undefined : this.dictionary.defaultGraph;
    }
    return graph && this.dictionary.idOf(graph);
  }

  /** The reader of one predicate. As far as the memory budget allows, all lookups of the predicate share one, with its hash tables. */
  public predicateReader(predicate: number, graph: Id): PredicateReader {
    const byGraph = this.predicateReaders.get(predicate) ?? this.predicateReaders.set(predicate, new Map()).get(predicate)!;
    let reader = byGraph.get(graph);
    if (!reader) {
      const isShared = this.budget.reserve(TRACKING_BYTES, byGraph.size * TRACKING_BYTES);
      reader = new PredicateReader(this.store, predicate, graph, byGraph, isShared ? this.budget : undefined);
      if (isShared) {
        byGraph.set(graph, reader);
      }
    }
    return reader;
  }
}
