import { build, canMatch } from '@comunica-lateral/algebra-lateral/internal';
import type { Quad } from '../data/source';
import { type Lookup, OPEN } from '../data/store';
import { type Flow, Pause } from '../rows/flow';
import { readStream } from '../rows/streams';
import { type Context, KEYS, type QuerySource } from './engine';

/** The general way to look up quads, which works for any source: one call of Comunica's source interface each. */
export function lookupThrough(source: QuerySource, context: Context): Lookup {
  const [inOneGraph, inAllGraphs] = [false, true].map(union => context.set(KEYS.unionDefaultGraph, union));
  return function* (...keys): Flow<Quad> {
    const [s, p, o, g] = keys.map((key, position) => key ?? OPEN[position]);
    const pattern = Object.assign(build.DF.quad(s, p, o, g), { type: 'pattern' });
    for (const found of readStream(source.queryBindings(pattern, keys[3] ? inOneGraph : inAllGraphs))) {
      yield found instanceof Pause ?
        found :
        build.DF.quad(found.get('s') ?? s, found.get('p') ?? p, found.get('o') ?? o, keys[3] ?? found.get('g') ?? build.DF.defaultGraph());
    }
  };
}

/** Lets only so many lookups wait for their first answer at once, and sends none that RDF rules out. */
export function throttle(lookup: Lookup, limit: number): Lookup {
  const queue: (() => void)[] = [];
  let running = 0;
  return function* (...keys): Flow<Quad> {
    const [s, p, o] = keys.map((key, position) => key ?? OPEN[position]);
    if (!canMatch(build.pattern(s, p, o))) {
      return;
    }
    while (running >= limit) {
      yield new Pause(new Promise<void>(resolve => queue.push(resolve)));
    }
    const quads = lookup(...keys)[Symbol.iterator]();
    try {
      let next = quads.next();
      if (next.value instanceof Pause) {
        // The place is given back when the source answers, even if nobody is reading by then.
        running++;
        void next.value.until.then(() => {
          running--;
          queue.splice(0).forEach(resume => resume());
        });
      }
      for (; !next.done; next = quads.next()) {
        yield next.value;
      }
    } finally {
      quads.return?.();
    }
  };
}
