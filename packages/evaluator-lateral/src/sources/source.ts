import type * as RDF from '@rdfjs/types';
import type { PausableIterable } from '../rows/pausable';
import type { RowTerm } from '../rows/row-term';
import type { Endpoint } from './endpoint/endpoint';
import type { LookupTerm, QuadMatch } from './quad-lookup';

/** The three ways to answer a leaf. */
export type AccessMethod = 'host' | 'memory' | 'endpoint';

/** A source in memory, for one query. */
export interface MemoryReader {
  match: (subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm) => PausableIterable<QuadMatch>;
  /** About how many quads match. Beyond `limit` it may be far too low, but is still beyond `limit`. */
  size: (subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm, limit: number) => number;
  /** Its named graphs, if there is a better way to find them than a scan. */
  graphs?: () => RowTerm[];
  /** How many quads of a predicate it has put in hash tables. */
  hashed?: (predicate: RowTerm) => number;
}

export interface Source {
  access: AccessMethod;
  /** What it is, and so why it is read in that way. */
  reason: string;
  /** The host's own objects for it. All sources that the host reads are one source here. */
  members: unknown[];
  /** The quads that match. Any graph means any named graph. With `limit`, no more will be read. */
  match: (subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm, limit?: number) => PausableIterable<QuadMatch>;
  /** Whether there may be a match, if there is a better way to tell than to read one. */
  has?: (subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm) => Promise<boolean>;
  /** A triple may be found twice: in two members, or in two graphs that stand in for the default graph. */
  mayRepeat?: boolean;
  /** An actor of the user's may answer any pattern on it. */
  hasCustomActor?: boolean;
  reader?: MemoryReader;
  endpoint?: Endpoint;
  /** The endpoint, also if its quads are read from a copy. It has functions and services of its own. */
  owningEndpoint?: Endpoint;
  /** The number of matches in all graphs, where the source offers it. */
  count?: (subject?: RDF.Term, predicate?: RDF.Term, object?: RDF.Term) => number | Promise<number>;
}
