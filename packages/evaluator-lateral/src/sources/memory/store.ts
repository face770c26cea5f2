import type * as RDF from '@rdfjs/types';
import { Atom } from '../../rows/atom';
import { type Flow, NOTHING } from '../../rows/flow';
import type { Key, Match, Source } from '../source';
import { FOREIGN, type Skolemizer } from './skolemizer';

type Method<T> = (...terms: (RDF.Term | undefined)[]) => T;

/** What `rdf-stores` and `N3.Store` have in common. */
export interface Store {
  readQuads: Method<Iterable<RDF.BaseQuad>>;
  countQuads: Method<number>;
}

/** The quads of one lookup. It is its own result and its own match, as this is the inner loop of every query. */
class Matches implements Match {
  public done = false;
  public readonly value = this;
  public subject: Atom;
  public predicate: Atom;
  public object: Atom;
  public graph: Atom;
  private readonly open: number;

  public constructor(
    private readonly quads: Iterator<RDF.BaseQuad>,
    private readonly skolemizer: Skolemizer,
    subject: Key,
    predicate: Key,
    object: Key,
    graph: Key,
  ) {
    this.subject = subject!;
    this.predicate = predicate!;
    this.object = object!;
    this.graph = graph!;
    this.open = (subject ? 0 : 1) | (predicate ? 0 : 2) | (object ? 0 : 4) | (graph ? 0 : 8);
  }

  public [Symbol.iterator](): Iterator<Match> {
    return this as Iterator<Match>;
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
      this.subject = open & 1 ? new Atom(skolemizer.outward(quad.subject)) : this.subject;
      this.predicate = open & 2 ? new Atom(skolemizer.outward(quad.predicate)) : this.predicate;
      this.object = open & 4 ? new Atom(skolemizer.outward(quad.object)) : this.object;
      this.graph = open & 8 ? new Atom(skolemizer.outward(quad.graph)) : this.graph;
    }
    return this;
  }
}

/** Reads a store as the host would: skolemized, and with `unionDefaultGraph` applied. */
export function matchInStore(store: Store, skolemizer: Skolemizer, union: boolean): Source['match'] {
  return (subject, predicate, object, graph): Flow<Match> => {
    const s = skolemizer.inward(subject?.term);
    const p = skolemizer.inward(predicate?.term);
    const o = skolemizer.inward(object?.term);
    const g = union && graph?.term.termType === 'DefaultGraph' ? undefined : skolemizer.inward(graph?.term);
    return s === FOREIGN || p === FOREIGN || o === FOREIGN || g === FOREIGN ?
      NOTHING :
      new Matches(store.readQuads(s, p, o, g)[Symbol.iterator](), skolemizer, subject, predicate, object, graph);
  };
}
