import { flattenTerm, mapTerm } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { Atom, DEFAULT_GRAPH } from '../rows/atom';
import { ACTIVE_GRAPH, assign, type Row, type Slots } from '../rows/row';
import type { Key } from '../sources/source';

/** One position of a pattern. */
export interface Position {
  /** The term to look up, if the row settles it. */
  key: (row: Row) => Key;
  /** Binds the position's variables to a term that was found. False if they do not fit. */
  unify: (row: Row, found: Atom) => boolean;
}

export function positionOf(term: RDF.Term, slots: Slots): Position {
  if (term.termType === 'Variable') {
    const slot = slots.of(term.value);
    return { key: row => row[slot], unify: (row, found) => assign(row, slot, found) };
  }
  if (term.termType === 'DefaultGraph') {
    return { key: row => row[ACTIVE_GRAPH] ?? DEFAULT_GRAPH, unify: () => true };
  }
  if (term.termType !== 'Quad') {
    const constant = new Atom(term);
    return { key: () => constant, unify: (_row, found) => constant.isSame(found) };
  }
  const [subject, predicate, object] = [term.subject, term.predicate, term.object].map(part => positionOf(part, slots));
  const variables = slots.ofAll(flattenTerm(term).filter(part => part.termType === 'Variable').map(({ value }) => value));
  return {
    key: row => variables.every(slot => row[slot]) ?
      new Atom(mapTerm(term, leaf => leaf.termType === 'Variable' ? row[slots.of(leaf.value)]!.term : leaf)) :
      undefined,
    unify: (row, { term: found }) => found.termType === 'Quad' && subject.unify(row, new Atom(found.subject)) &&
      predicate.unify(row, new Atom(found.predicate)) && object.unify(row, new Atom(found.object)),
  };
}
