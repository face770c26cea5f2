// The interface behind which the evaluator reads a source. A kind of source must give `match`, and may give more for speed.
import type { Pattern } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { PausableIterable } from '../rows/pausable';
import type { Row, Slots } from '../rows/row';
import type { RowTerm } from '../rows/row-term';
import type { TimeSlice } from '../rows/time-slice';
import type { LookupTerm, QuadMatch } from './quad-lookup';

/** The terms of a lookup. `undefined` matches any term, and as the graph it matches any named graph. */
export type Lookup = [subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm];

/** A source of quads, opened for one query. */
export interface Source {
  /** How it is read, in one word for `--explain`. It is `memory` if, and only if, the source has a `reader`. */
  access: string;
  /** Why it is read in that way, for `--explain`: "data.ttl is a plain file". */
  reason: string;
  /**
   * The quads that match. A term may be in a place where RDF forbids it, as when a left row makes a literal the subject, and that must not
   * be an error. Under `unionDefaultGraph`, the default graph matches all graphs. With `limit`, the caller reads no more quads than that.
   */
  match: (...terms: [...Lookup, limit?: number]) => PausableIterable<QuadMatch>;
  /** A triple may be found twice, as in two graphs that stand in for the default graph. */
  mayRepeat?: boolean;
  /** The source may be sent a SERVICE, and calls its target then. */
  callsServices?: boolean;
  /** Whether the source is a Jena server, which has the library's functions and Jena's table functions itself. */
  isJena?: () => boolean | Promise<boolean>;
  /** Present if no lookup ever waits, and matches can be counted at once. The planner then uses adaptive joins. */
  reader?: MemoryReader;
  /** The named graphs, if the source can list them without a scan. */
  graphs?: () => PausableIterable<RowTerm>;
  /**
   * About how many quads match, up to a limit, for choosing among several sources. It must give 0 only if none does, and gives `undefined`
   * for some that it cannot count. Without it, a first match is read.
   */
  estimate?: (terms: Lookup, limit: number) => Promise<number | undefined>;
  /** The number of matches in all graphs, if that takes no request. */
  count?: (subject?: RDF.Term, predicate?: RDF.Term, object?: RDF.Term) => number | Promise<number>;
}

/** What a source in memory can do beyond `match`. */
export interface MemoryReader {
  /** About how many quads match. Counting may stop early: a result above `limit` only says that there are more than `limit`. */
  size: (...terms: [...Lookup, limit: number]) => number;
  /** A faster way to look one triple pattern up for many rows, if the source has one for that pattern. */
  compile?: (pattern: Pattern, slots: Slots, timeSlice: TimeSlice) => CompiledPattern | undefined;
  /** How many quads of a predicate the reader has put in hash tables, for `--explain`. */
  hashed?: (predicate: RowTerm) => number;
}

/** A triple pattern that its source matches against rows itself, without decoding a term that no one reads. */
export interface CompiledPattern {
  /** Equal for two patterns that have the same variable as their subject. */
  subjectSlot: number;
  /**
   * The rows that extend a row by a match.
   * @param siblings Other patterns with the same subject, which the caller will join too. Matches that they rule out may be left out.
   */
  match: (row: Row, siblings?: readonly CompiledPattern[]) => PausableIterable<Row>;
  /** Whether the subject is a constant or bound by a row. */
  hasSubject: (row: Row) => boolean;
  /**
   * Joins a row for which `hasSubject` holds by changing the row itself, if the subject has at most one object.
   * Gives whether the row has a match, or `undefined` if the row is unchanged and needs `match`.
   */
  extendInPlace: (row: Row) => boolean | undefined;
  /** The number of matches for a row that binds the subject or the object, as `MemoryReader.size` counts them. */
  size: (row: Row, limit: number) => number;
}
