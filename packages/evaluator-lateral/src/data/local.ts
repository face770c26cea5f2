import { Cursor } from '../rows/cursor';
import { type Clock, type Flow, NOTHING } from '../rows/flow';
import { FOREIGN, type Skolemizer } from './skolemizer';
import type { Quad, Source } from './source';
import type { Lookup } from './store';

class Matches extends Cursor<Quad, Quad> {
  public constructor(quads: Flow<Quad>, private readonly namedOnly: boolean, private readonly skolemizer: Skolemizer, clock: Clock) {
    super(quads, clock);
  }

  protected map(quad: Quad): Quad | undefined {
    return this.namedOnly && quad.graph.termType === 'DefaultGraph' ? undefined : this.skolemizer.outwardQuad(quad);
  }
}

/** The view of a source that the evaluator has: skolemized, and with Comunica's `unionDefaultGraph` applied. */
export function readThrough(lookup: Lookup, skolemizer: Skolemizer, union: boolean, clock: Clock): Source {
  const find: Lookup = (subject, predicate, object, graph) => {
    const s = skolemizer.inward(subject);
    const p = skolemizer.inward(predicate);
    const o = skolemizer.inward(object);
    const g = union && graph?.termType === 'DefaultGraph' ? undefined : skolemizer.inward(graph);
    return s === FOREIGN || p === FOREIGN || o === FOREIGN || g === FOREIGN ? NOTHING : lookup(s, p, o, g);
  };
  return {
    union,
    raw: { find, skolemizer },
    match: (subject, predicate, object, graph) => new Matches(find(subject, predicate, object, graph), !graph, skolemizer, clock),
  };
}
