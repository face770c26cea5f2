// The interface behind which the evaluator reads a source, whichever way it is accessed.
import type * as RDF from '@rdfjs/types';
import type { PausableIterable } from '../rows/pausable';
import type { RowTerm } from '../rows/row-term';
import type { Endpoint } from './endpoint/endpoint';
import type { LookupTerm, QuadMatch } from './quad-lookup';

/** The three ways to answer a leaf. */
export type AccessMethod = 'host' | 'memory' | 'endpoint';

/** Reads a store in memory, for one query. */
export interface MemoryReader {
  match: (subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm) => PausableIterable<QuadMatch>;
  /** About how many quads match. Counting may stop early: a result above `limit` only says that there are more than `limit`. */
  size: (subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm, limit: number) => number;
  /** The named graphs, if the store can list them without a scan. */
  graphs?: () => RowTerm[];
  /** How many quads of a predicate the reader has put in hash tables, for `--explain`. */
  hashed?: (predicate: RowTerm) => number;
}

/** A source of quads, opened for one query. */
export interface Source {
  access: AccessMethod;
  /** What kind of source it is, which explains its access method in `--explain`. */
  reason: string;
  /**
   * The Comunica sources that it stands for. All those that the host reads are the members of one `Source`.
   * Each is a `SourceInfo` of `comunica/`, which this layer does not look into and only hands back.
   */
  members: unknown[];
  /** The quads that match. An `undefined` graph means any named graph. With `limit`, the caller reads no more quads than that. */
  match: (subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm, limit?: number) => PausableIterable<QuadMatch>;
  /** Whether there may be a match. Present if the source can tell that more cheaply than by reading one. */
  has?: (subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm) => Promise<boolean>;
  /** A triple may be found twice: in two members, or in two graphs that stand in for the default graph. */
  mayRepeat?: boolean;
  /** A custom actor may answer any pattern on this source. */
  hasCustomActor?: boolean;
  reader?: MemoryReader;
  endpoint?: Endpoint;
  /** The endpoint that the quads are from, even if they are read from a copy. Its own functions and services can still be called. */
  owningEndpoint?: Endpoint;
  /** The number of matches in all graphs, where the source offers it. */
  count?: (subject?: RDF.Term, predicate?: RDF.Term, object?: RDF.Term) => number | Promise<number>;
}
