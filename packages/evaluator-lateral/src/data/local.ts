import type * as RDF from '@rdfjs/types';
import { type Clock, type Flow, NOTHING, Pause } from '../rows/flow';
import { type Readable, readStream } from '../rows/streams';
import { FOREIGN, type Skolemizer } from './skolemizer';
import type { Key, Source } from './source';

/** Looks up quads in a source's own terms. Any graph includes the default graph. */
export type Lookup = (subject: Key, predicate: Key, object: Key, graph: Key) => Flow<RDF.BaseQuad>;

type Method<T> = (...terms: (RDF.Term | null)[]) => T;

/** An RDF/JS source or dataset. `rdf-stores` and `N3.Store` both add `readQuads`, which needs no stream. */
export interface Store {
  match: Method<Iterable<RDF.BaseQuad> | Readable<RDF.BaseQuad>>;
  readQuads?: Method<Iterable<RDF.BaseQuad>>;
  countQuads?: Method<number | Promise<number>>;
}

/** A subclass or wrapper that has its own `match`, perhaps to hide quads, must not be bypassed. */
function canReadDirectly(store: Store): boolean {
  for (let layer: object | null = store; layer; layer = Object.getPrototypeOf(layer) as object | null) {
    if (Object.hasOwn(layer, 'readQuads')) {
      return Reflect.get(layer, 'match') === store.match;
    }
  }
  return false;
}

export function lookupInStore(store: Store): Lookup {
  if (canReadDirectly(store)) {
    return (subject, predicate, object, graph) =>
      store.readQuads!(subject ?? null, predicate ?? null, object ?? null, graph ?? null);
  }
  return (subject, predicate, object, graph) => {
    const matches = store.match(subject ?? null, predicate ?? null, object ?? null, graph ?? null);
    return Symbol.iterator in matches ? matches : readStream(matches);
  };
}

/** A generator would do, but this is the innermost loop of every query. */
class Matches implements IterableIterator<RDF.BaseQuad | Pause> {
  public constructor(
    private readonly quads: Iterator<RDF.BaseQuad | Pause>,
    private readonly namedOnly: boolean,
    private readonly skolemizer: Skolemizer,
    private readonly clock: Clock,
  ) {}

  public [Symbol.iterator](): this {
    return this;
  }

  public next(): IteratorResult<RDF.BaseQuad | Pause> {
    while (!this.clock.isDue()) {
      const next = this.quads.next();
      if (next.done || next.value instanceof Pause) {
        return next;
      }
      if (!this.namedOnly || next.value.graph.termType !== 'DefaultGraph') {
        return { done: false, value: this.skolemizer.outward(next.value) };
      }
    }
    return { done: false, value: this.clock.pause() };
  }

  public return(): IteratorResult<never> {
    this.quads.return?.();
    return { done: true, value: undefined };
  }
}

/** The view of a source that the evaluator has: skolemized, and with Comunica's `unionDefaultGraph` applied. */
export function matchThrough(lookup: Lookup, skolemizer: Skolemizer, union: boolean, clock: Clock): Source['match'] {
  return (subject, predicate, object, graph) => {
    const s = skolemizer.inward(subject);
    const p = skolemizer.inward(predicate);
    const o = skolemizer.inward(object);
    const g = union && graph?.termType === 'DefaultGraph' ? undefined : skolemizer.inward(graph);
    return s === FOREIGN || p === FOREIGN || o === FOREIGN || g === FOREIGN ?
      NOTHING :
      new Matches(lookup(s, p, o, g)[Symbol.iterator](), graph === undefined, skolemizer, clock);
  };
}
