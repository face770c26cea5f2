import type * as RDF from '@rdfjs/types';
import { BoundedCache } from '../../rows/bounded-cache';
import { rowKey } from '../../rows/equality';
import { EMPTY, type PausableIterable } from '../../rows/pausable';
import { RowTerm } from '../../rows/row-term';
import type { LookupTerm, QuadMatch } from '../quad-lookup';
import type { MemoryReader } from '../source';
import { FOREIGN, type Skolemizer } from './skolemizer';

const LARGE = 200;

type Method<T> = (...terms: (RDF.Term | undefined)[]) => T;

/** What `rdf-stores` and `N3.Store` have in common. */
export interface Store {
  readQuads: Method<Iterable<RDF.BaseQuad>>;
  countQuads: Method<number>;
}

/** The quads of one lookup. It is its own result and its own match, as this is the inner loop of every query. */
class Matches implements QuadMatch {
  public done = false;
  public readonly value = this;
  public subject: RowTerm;
  public predicate: RowTerm;
  public object: RowTerm;
  public graph: RowTerm;
  private readonly open: number;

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
    this.open = (subject ? 0 : 1) | (predicate ? 0 : 2) | (object ? 0 : 4) | (graph ? 0 : 8);
  }

  public [Symbol.iterator](): Iterator<QuadMatch> {
    return this as Iterator<QuadMatch>;
  }

  public next(): this {
    const { open, skolemizer } = this;
    let next = this.quads.next();
    while (open & 8 && !next.done && next.value.graph.termType === 'DefaultGraph') {
      next = this.quads.next();
    }
    if (next.done) {
      this.done = true;
    } else {
      const quad = next.value;
      this.subject = open & 1 ? new RowTerm(skolemizer.outward(quad.subject)) : this.subject;
      this.predicate = open & 2 ? new RowTerm(skolemizer.outward(quad.predicate)) : this.predicate;
      this.object = open & 4 ? new RowTerm(skolemizer.outward(quad.object)) : this.object;
      this.graph = open & 8 ? new RowTerm(skolemizer.outward(quad.graph)) : this.graph;
    }
    return this;
  }
}

/** Reads a store that does not show its numbers, and gives what the host would: skolemized, and with `unionDefaultGraph` applied. */
export class TermReader implements MemoryReader {
  /** Such a store counts by walking its keys, so a large count is kept. */
  private readonly sizes = new BoundedCache<number>(() => 0);
  private hasLarge = false;

  public constructor(private readonly store: Store, private readonly skolemizer: Skolemizer, private readonly union: boolean) {}

  public match(subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm): PausableIterable<QuadMatch> {
    const terms = this.inward(subject, predicate, object, graph);
    return terms ?
      new Matches(this.store.readQuads(...terms)[Symbol.iterator](), this.skolemizer, subject, predicate, object, graph) :
      EMPTY;
  }

  public size(...keys: [LookupTerm, LookupTerm, LookupTerm, LookupTerm, number]): number {
    const name = (): string => rowKey(keys as LookupTerm[], [0, 1, 2, 3]);
    let size = this.hasLarge ? this.sizes.get(name()) : undefined;
    if (size === undefined) {
      const terms = this.inward(keys[0], keys[1], keys[2], keys[3]);
      size = terms ? this.store.countQuads(...terms) : 0;
      if (size > LARGE) {
        this.sizes.set(name(), size);
        this.hasLarge = true;
      }
    }
    return size;
  }

  private inward(subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm): (RDF.Term | undefined)[] | undefined {
    const { skolemizer } = this;
    const g = this.union && graph?.term.termType === 'DefaultGraph' ? undefined : skolemizer.inward(graph?.term);
    const terms = [skolemizer.inward(subject?.term), skolemizer.inward(predicate?.term), skolemizer.inward(object?.term), g];
    return terms.includes(FOREIGN) ? undefined : terms;
  }
}
