// Recognizes the integers that can be computed on as JavaScript numbers, without Comunica's parser.
import { build } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';

const INTEGER = `${build.XSD}integer`;
const CANONICAL = /^(?:0|-?[1-9]\d{0,14})$/u;

/** The value of an `xsd:integer` in canonical form with at most 15 digits, such as `42` but not `+042`. Otherwise `undefined`. */
export function plainInteger(term: RDF.Term | undefined): number | undefined {
  return term?.termType === 'Literal' && term.datatype.value === INTEGER && CANONICAL.test(term.value) ? Number(term.value) : undefined;
}
