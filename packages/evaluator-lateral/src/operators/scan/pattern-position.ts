// Matches one position of a pattern (a variable, a constant or a triple term) against rows and terms.
import { flattenTerm, mapTerm } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { ACTIVE_GRAPH, bindSlot, type Row, type Slots } from '../../rows/row';
import { DEFAULT_GRAPH, RowTerm } from '../../rows/row-term';
import type { LookupTerm } from '../../sources/quad-lookup';

/** The subject, predicate, object or graph of a pattern. */
export interface PatternPosition {
  /** The term to look up for a row, or `undefined` if the position has a variable that the row leaves unbound. */
  lookupTerm: (row: Row) => LookupTerm;
  /** Binds the position's variables, in a row that is being built, to a term that was found. False if the term does not match. */
  unify: (row: Row, found: RowTerm) => boolean;
}

/** Compiles a position. The default graph stands for the row's active graph, which an enclosing GRAPH clause sets. */
export function positionOf(term: RDF.Term, slots: Slots): PatternPosition {
  if (term.termType === 'Variable') {
    const slot = slots.of(term.value);
    return { lookupTerm: row => row[slot], unify: (row, found) => bindSlot(row, slot, found) };
  }
  if (term.termType === 'DefaultGraph') {
    return { lookupTerm: row => row[ACTIVE_GRAPH] ?? DEFAULT_GRAPH, unify: () => true };
  }
  if (term.termType !== 'Quad') {
    const constant = new RowTerm(term);
    return { lookupTerm: () => constant, unify: (_row, found) => constant.isSame(found) };
  }
  const [subject, predicate, object] = [term.subject, term.predicate, term.object].map(part => positionOf(part, slots));
  const variables = slots.ofAll(flattenTerm(term).filter(part => part.termType === 'Variable').map(({ value }) => value));
  return {
    lookupTerm: row => variables.every(slot => row[slot]) ?
      new RowTerm(mapTerm(term, leaf => leaf.termType === 'Variable' ? row[slots.of(leaf.value)]!.term : leaf)) :
      undefined,
    unify: (row, { term: found }) => found.termType === 'Quad' && subject.unify(row, new RowTerm(found.subject)) &&
      predicate.unify(row, new RowTerm(found.predicate)) && object.unify(row, new RowTerm(found.object)),
  };
}
