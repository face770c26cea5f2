// Reads an in-memory store through its RDF/JS terms. It is the fallback for a store whose term IDs are not accessible.
import type * as RDF from '@rdfjs/types';
import { BoundedCache } from '../../rows/bounded-cache';
import { rowKey } from '../../rows/equality';
import { EMPTY, type PausableIterable } from '../../rows/pausable';
import { RowTerm } from '../../rows/row-term';
import type { LookupTerm, QuadMatch } from '../quad-lookup';
import type { MemoryReader } from '../source';
import { FOREIGN, type Skolemizer } from './skolemizer';

const MAX_UNCACHED_COUNT = 200;

type LookupMethod<T> = (...terms: (RDF.Term | undefined)[]) => T;

/** What `rdf-stores` and `N3.Store` have in common. */
export interface Store {
  readQuads: LookupMethod<Iterable<RDF.BaseQuad>>;
  countQuads: LookupMethod<number>;
}

/**
 * Iterates over the quads of one lookup. This is the inner loop of every query, so one object is the iterator, the iterator's result and
 * the match.
 */
class MatchIterator implements QuadMatch {
  public done = false;
  public readonly value = this;
  public subject: RowTerm;
  public predicate: RowTerm;
  public object: RowTerm;
  public graph: RowTerm;
  /** A bit for each position that the lookup leaves open: 1 subject, 2 predicate, 4 object, 8 graph. */
  private readonly openPositions: number;

  public constructor(
    private readonly quads: Iterator<RDF.BaseQuad>,
    private readonly skolemizer: Skolemizer,
    subject: LookupTerm,
    predicate: LookupTerm,
    object: LookupTerm,
    graph: LookupTerm,
  ) {
    this.subject = subject!;
    this.predicate = predicate!;
    this.object = object!;
    this.graph = graph!;
    this.openPositions = (subject ? 0 : 1) | (predicate ? 0 : 2) | (object ? 0 : 4) | (graph ? 0 : 8);
  }

  public [Symbol.iterator](): Iterator<QuadMatch> {
    return this as Iterator<QuadMatch>;
  }

  public next(): this {
    const { openPositions, skolemizer } = this;
    let next = this.quads.next();
    while (openPositions & 8 && !next.done && next.value.graph.termType === 'DefaultGraph') {
      next = this.quads.next();
    }
    if (next.done) {
      this.done = true;
    } else {
      const quad = next.value;
      this.subject = openPositions & 1 ? new RowTerm(skolemizer.toQueryTerm(quad.subject)) : this.subject;
      this.predicate = openPositions & 2 ? new RowTerm(skolemizer.toQueryTerm(quad.predicate)) : this.predicate;
      this.object = openPositions & 4 ? new RowTerm(skolemizer.toQueryTerm(quad.object)) : this.object;
      this.graph = openPositions & 8 ? new RowTerm(skolemizer.toQueryTerm(quad.graph)) : this.graph;
    }
    return this;
  }
}

/** Reads a store by terms, and gives what Comunica would: skolemized blank nodes, and with `unionDefaultGraph` applied. */
export class TermReader implements MemoryReader {
  /** These stores count by walking their keys, so large counts are cached. */
  private readonly sizes = new BoundedCache<number>(() => 0);
  private hasCachedSizes = false;

  public constructor(
    private readonly store: Store,
    private readonly skolemizer: Skolemizer,
    private readonly unionDefaultGraph: boolean,
  ) {}

  public match(subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm): PausableIterable<QuadMatch> {
    const terms = this.toStoreTerms(subject, predicate, object, graph);
    return terms ?
      new MatchIterator(this.store.readQuads(...terms)[Symbol.iterator](), this.skolemizer, subject, predicate, object, graph) :
      EMPTY;
  }

  public size(...keys: [LookupTerm, LookupTerm, LookupTerm, LookupTerm, number]): number {
    const name = (): string => rowKey(keys as LookupTerm[], [0, 1, 2, 3]);
    let size = this.hasCachedSizes ? this.sizes.get(name()) : undefined;
    if (size === undefined) {
      const terms = this.toStoreTerms(keys[0], keys[1], keys[2], keys[3]);
      size = terms ? this.store.countQuads(...terms) : 0;
      if (size > MAX_UNCACHED_COUNT) {
        this.sizes.set(name(), size);
        this.hasCachedSizes = true;
      }
    }
    return size;
  }

  /** The arguments for the store's methods, or `undefined` if one of the terms is a blank node of another source. */
  private toStoreTerms(
    subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm,
  ): (RDF.Term | undefined)[] | undefined {
    const { skolemizer } = this;
    const g = this.unionDefaultGraph && graph?.term.termType === 'DefaultGraph' ? undefined : skolemizer.toStoreTerm(graph?.term);
    const terms = [skolemizer.toStoreTerm(subject?.term), skolemizer.toStoreTerm(predicate?.term), skolemizer.toStoreTerm(object?.term), g];
    return terms.includes(FOREIGN) ? undefined : terms;
  }
}
