// The interface of a dictionary-encoded store, in which each term has an integer ID.
import type * as RDF from '@rdfjs/types';

/** A term's ID in a store. In a lookup, `undefined` matches any term. */
export type Id = number | undefined;

/** Stand in for an object's ID: a subject has no object, or only a lookup can tell, as it may have several. No term has these IDs. */
export const NO_MATCH = -2;
export const UNDECIDED = -3;

/** A cursor over the quads of one lookup. `advance` moves it to the next quad, and returns false at the end. */
export interface EncodedQuads {
  subject: number;
  predicate: number;
  object: number;
  graph: number;
  advance: () => boolean;
}

/** A store that is read by term IDs. Here an `undefined` graph also matches the default graph. */
export interface EncodedStore {
  /** What has given the terms their IDs. An ID means the same term for as long as this is the same object, and no longer. */
  numbering: object;
  /** Gives `undefined` for a term that is not in the store. */
  encode: (term: RDF.Term) => Id;
  decode: (id: number) => RDF.Term;
  find: (subject: Id, predicate: Id, object: Id, graph: Id) => EncodedQuads;
  /** The number of matches. Counting may stop early: a result above `limit` only says that there are more than `limit`. */
  size: (subject: Id, predicate: Id, object: Id, graph: Id, limit: number) => number;
  graphs: () => number[];
  /** The objects of a predicate by subject. Only a store that never changes has such columns, and it keeps them for later queries. */
  objectColumnOf?: (predicate: number, graph: Id) => { onlyObject: (subject: number) => number } | undefined;
  /**
   * Whether a scan of the predicate in `scannedGraph` meets the matches of this lookup in the order in which `find` gives them.
   * Absent means no.
   */
  isInScanOrder?: (subject: Id, predicate: Id, object: Id, graph: Id, scannedGraph: Id) => boolean;
  /** Whether a lookup in all graphs gives what lookups in each graph give, in the order in which a scan of the predicate has the graphs. */
  goesGraphByGraph?: (subject: Id, predicate: Id, object: Id) => boolean;
  /** How many quads can be scanned in the time of one lookup in one graph. Zero if a hash table would not be faster than a lookup. */
  lookupCost: number;
}
