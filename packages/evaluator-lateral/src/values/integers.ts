import { build } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';

const INTEGER = `${build.XSD}integer`;
const CANONICAL = /^(?:0|-?[1-9]\d{0,14})$/u;

/** The value of an `xsd:integer` that is exact as a number and is spelt the one way that a number is printed. */
export function plainInteger(term: RDF.Term | undefined): number | undefined {
  return term?.termType === 'Literal' && term.datatype.value === INTEGER && CANONICAL.test(term.value) ? Number(term.value) : undefined;
}
