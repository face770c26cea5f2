import { flattenTerm, mapTerm } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { ACTIVE_GRAPH, bindSlot, type Row, type Slots } from '../../rows/row';
import { DEFAULT_GRAPH, RowTerm } from '../../rows/row-term';
import type { LookupTerm } from '../../sources/quad-lookup';

/** One position of a pattern. */
export interface PatternPosition {
  /** The term to look up, if the row settles it. */
  lookupTerm: (row: Row) => LookupTerm;
  /** Binds the position's variables to a term that was found. False if they do not fit. */
  unify: (row: Row, found: RowTerm) => boolean;
}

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
