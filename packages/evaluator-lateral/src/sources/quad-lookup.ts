// The arguments and results of a quad lookup, which all kinds of source share.
import { build } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { Provenance, RowTerm } from '../rows/row-term';

/** A term to match, or `undefined` for any term. A triple term has no variables in it. */
export type LookupTerm = RowTerm | undefined;

/** A quad that a lookup found. The object may be reused for the next quad, so take its terms before reading on. */
export interface QuadMatch {
  subject: RowTerm;
  predicate: RowTerm;
  object: RowTerm;
  graph: RowTerm;
  provenance?: Provenance;
}

/** `?s`, `?p`, `?o` and `?g`, for the positions that a lookup leaves open. */
export const QUAD_VARIABLES: RDF.Variable[] = ['s', 'p', 'o', 'g'].map(name => build.DF.variable(name));

/** The term to look up for one position of a pattern: `undefined` for a variable, and for a triple term, which may contain one. */
export function constantIn(term: RDF.Term): RDF.Term | undefined {
  return term.termType === 'Variable' || term.termType === 'Quad' ? undefined : term;
}
