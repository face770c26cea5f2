import type { MemoryBudget } from '../../rows/memory-budget';
import { EMPTY, type PausableIterable } from '../../rows/pausable';
import { DEFAULT_GRAPH, type RowTerm } from '../../rows/row-term';
import type { LookupTerm, QuadMatch } from '../quad-lookup';
import type { MemoryReader } from '../source';
import type { EncodedQuads, EncodedStore, Id } from './encoded-store';
import { PredicateIndex } from './predicate-index';
import type { Skolemizer } from './skolemizer';
import { ABSENT, TermDictionary } from './term-dictionary';

/** A count costs this part of a lookup. */
const COUNT_COST = 0.25;
/** What it takes to count the lookups of one predicate in one graph. */
const TRACKING_BYTES = 256;

/** The quads of one lookup. It is its own result and its own match, as this is the inner loop of every query. */
class Matches implements QuadMatch {
  public done = false;
  public readonly value = this;
  private readonly open: number;

  public constructor(
    private readonly quads: EncodedQuads,
    private readonly dictionary: TermDictionary,
    public subject: RowTerm,
    public predicate: RowTerm,
    public object: RowTerm,
    public graph: RowTerm,
  ) {
    this.open = (subject ? 0 : 1) | (predicate ? 0 : 2) | (object ? 0 : 4) | (graph ? 0 : 8);
  }

  public [Symbol.iterator](): Iterator<QuadMatch> {
    return this as Iterator<QuadMatch>;
  }

  public next(): this {
    const { open, quads, dictionary } = this;
    do {
      this.done = !quads.advance();
    } while (open & 8 && !this.done && quads.graph === dictionary.defaultGraph);
    if (!this.done) {
      this.subject = open & 1 ? dictionary.node(quads.subject) : this.subject;
      this.predicate = open & 2 ? dictionary.node(quads.predicate) : this.predicate;
      this.object = open & 4 ? dictionary.object(quads.object) : this.object;
      this.graph = open & 8 ? dictionary.node(quads.graph) : this.graph;
    }
    return this;
  }
}

/** Reads a store by its numbers, for one query, and gives what the host would: skolemized, and with `unionDefaultGraph` applied. */
export class EncodedReader implements MemoryReader {
  public readonly dictionary: TermDictionary;
  /** By predicate and graph: the lookups by subject and those by object. */
  private readonly edges = new Map<number, Map<Id, PredicateIndex[]>>();

  public constructor(
    private readonly store: EncodedStore,
    skolemizer: Skolemizer,
    private readonly union: boolean,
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
    return new Matches(this.find(s, p, o, g), dictionary, subject!, predicate!, object!, graph!);
  }

  public find(s: Id, p: Id, o: Id, g: Id): EncodedQuads {
    return this.edgesFor(s, p, o, g)?.use(1)?.find(s ?? o!) ?? this.store.find(s, p, o, g);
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
    return this.edgesFor(s, p, o, g)?.use(COUNT_COST)?.size(s ?? o!) ?? this.store.size(s, p, o, g, limit);
  }

  public graphs(): RowTerm[] {
    return this.store.graphs().filter(id => id !== this.dictionary.defaultGraph).map(id => this.dictionary.node(id));
  }

  public hashed(predicate: RowTerm): number {
    return [...this.edges.get(this.dictionary.idOf(predicate))?.values() ?? []].flat().reduce((sum, { table }) => sum + (table?.length ?? 0), 0);
  }

  public graphOf(graph: LookupTerm): Id {
    if (graph === DEFAULT_GRAPH || graph?.term.termType === 'DefaultGraph') {
      return this.union ? undefined : this.dictionary.defaultGraph;
    }
    return graph && this.dictionary.idOf(graph);
  }

  private edgesFor(s: Id, p: Id, o: Id, g: Id): PredicateIndex | undefined {
    if (p === undefined || (s === undefined) === (o === undefined) || this.store.lookupCost === 0) {
      return undefined;
    }
    const inGraphs = this.edges.get(p) ?? this.edges.set(p, new Map()).get(p)!;
    return (inGraphs.get(g) ?? this.track(inGraphs, p, g))?.[s === undefined ? 1 : 0];
  }

  private track(inGraphs: Map<Id, PredicateIndex[]>, predicate: number, graph: Id): PredicateIndex[] | undefined {
    return this.budget.reserve(TRACKING_BYTES, inGraphs.size * TRACKING_BYTES) ?
      inGraphs.set(graph, [0, 1].map(column => new PredicateIndex(this.store, this.budget, predicate, graph, column))).get(graph) :
      undefined;
  }
}
