import type * as RDF from '@rdfjs/types';

/** A term's number in a store, or nothing for any term. */
export type Id = number | undefined;

/** The quads of one lookup. It stands on each in turn. */
export interface EncodedQuads {
  subject: number;
  predicate: number;
  object: number;
  graph: number;
  advance: () => boolean;
}

/** A store whose terms are numbers. Any graph includes the default graph. */
export interface EncodedStore {
  /** Nothing for a term that it does not have. */
  encode: (term: RDF.Term) => Id;
  decode: (id: number) => RDF.Term;
  find: (subject: Id, predicate: Id, object: Id, graph: Id) => EncodedQuads;
  /** The number of matches. Beyond `limit` it may be too low, but is still beyond `limit`. */
  size: (subject: Id, predicate: Id, object: Id, graph: Id, limit: number) => number;
  graphs: () => number[];
  /** The quads that can be scanned in the time of one lookup in one graph. Zero if no hash table would be faster. */
  lookupCost: number;
}
