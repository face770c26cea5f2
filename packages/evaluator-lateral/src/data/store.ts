import { build } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { Flow } from '../rows/flow';
import { type Readable, readStream } from '../rows/streams';
import type { Key, Quad } from './source';

/** Looks up quads in a source's own terms. Any graph includes the default graph. */
export type Lookup = (subject: Key, predicate: Key, object: Key, graph: Key) => Flow<Quad>;

type Method<T> = (...terms: (RDF.Term | null)[]) => T;

/** An RDF/JS source or dataset. `rdf-stores` and `N3.Store` both add `readQuads`, which needs no stream. */
export interface Store {
  match: Method<Iterable<Quad> | Readable<Quad>>;
  readQuads?: Method<Iterable<Quad>>;
  countQuads?: Method<number | Promise<number>>;
}

/** The variable that stands in each position of a quad when it is open. */
export const OPEN = ['s', 'p', 'o', 'g'].map(name => build.DF.variable(name));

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
  // The stream is opened on the first read: a generator that is closed before then runs no clean-up.
  return function* (subject, predicate, object, graph): Flow<Quad> {
    const matches = store.match(subject ?? null, predicate ?? null, object ?? null, graph ?? null);
    yield* Symbol.iterator in matches ? matches : readStream(matches);
  };
}
