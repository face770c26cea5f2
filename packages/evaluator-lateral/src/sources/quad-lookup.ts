import { build } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { Provenance, RowTerm } from '../rows/row-term';

/** A term to match, or nothing for any. A triple term has no variables in it. */
export type LookupTerm = RowTerm | undefined;

/** A quad that was found. It may be changed when the next one is read. */
export interface QuadMatch {
  subject: RowTerm;
  predicate: RowTerm;
  object: RowTerm;
  graph: RowTerm;
  provenance?: Provenance;
}

/** The variable that stands in each position of a quad when it is open. */
export const QUAD_VARIABLES: RDF.Variable[] = ['s', 'p', 'o', 'g'].map(name => build.DF.variable(name));

/** The term in one position of a pattern, if that is all that it can match. */
export function constantIn(term: RDF.Term): RDF.Term | undefined {
  return term.termType === 'Variable' || term.termType === 'Quad' ? undefined : term;
}
