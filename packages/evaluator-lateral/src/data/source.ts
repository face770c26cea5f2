import type * as RDF from '@rdfjs/types';
import type { Endpoint } from '../remote/endpoint';
import type { Flow } from '../rows/flow';
import type { Skolemizer } from './skolemizer';

/** A term to match, or nothing for any. A triple term has no variables in it. */
export type Key = RDF.Term | undefined;

export type Quad = Pick<RDF.BaseQuad, 'subject' | 'predicate' | 'object' | 'graph'>;

export interface Source {
  /** The quads that match. Any graph means any named graph. */
  match: (subject: Key, predicate: Key, object: Key, graph: Key) => Flow<Quad>;
  /** The two halves of `match` in a given graph, for a caller that only needs some terms of each quad skolemized. */
  raw?: { find: Source['match']; skolemizer: Skolemizer };
  /** Why lookups go through Comunica's source interface, if they do. */
  general?: string;
  /** Lookups cost requests. */
  remote?: boolean;
  /** Its default graph is the union of all its graphs. */
  union?: boolean;
  endpoint?: Endpoint;
  /** The number of matches in all graphs, where the source offers it. */
  count?: (subject: Key, predicate: Key, object: Key) => number | Promise<number>;
}
