// Prints RDF terms in SPARQL syntax, and tells which terms a query text cannot name.
import type * as RDF from '@rdfjs/types';
import { termToString } from 'rdf-string-ttl';
import { EXPLICIT_STRING, XSD } from '../build';
import { ANONYMOUS, isAnonymous } from '../scope';

// Codepoint escapes are decoded before SPARQL is parsed, so no escape can put these characters in an IRI.
const IRI = /^[a-z][a-z\d+.-]*:[^\0- <>"{}|^`\\]*$/iu;
const LANGUAGE = /^[a-z]+(?:-[a-z\d]+)*$/iu;
const VARIABLE_NAME = /^[\w\u00B7-\u{EFFFF}]+$/u;

/** Whether a query text can name exactly this term. It cannot name a blank node, or an IRI or language tag that is malformed. */
export function isWritable(term: RDF.Term): boolean {
  switch (term.termType) {
    case 'NamedNode':
      return IRI.test(term.value);
    case 'Literal':
      return term.language ?
        LANGUAGE.test(term.language) && ['', 'ltr', 'rtl'].includes(term.direction ?? '') :
        isWritable(term.datatype);
    case 'Quad':
      return isWritable(term.subject) && isWritable(term.predicate) && isWritable(term.object);
    default:
      return term.termType === 'Variable' && VARIABLE_NAME.test(term.value);
  }
}

/** Makes a legal label from any string, by writing other characters than letters, digits and `_` as their code points. */
function blankNodeLabel(label: string): string {
  return `_:${label.replaceAll(/[^a-z\d_]/giu, character => `-${character.codePointAt(0)}-`).replace(/^-|^$/u, '_$&')}`;
}

/** Prints a term. Both printers write every term through here, and it throws rather than write text that would not parse as a term. */
export function printTerm(term: RDF.Term): string {
  if (term.termType === 'Quad') {
    return `<<( ${printTerm(term.subject)} ${printTerm(term.predicate)} ${printTerm(term.object)} )>>`;
  }
  if (term.termType === 'BlankNode') {
    return blankNodeLabel(term.value);
  }
  if (term.termType === 'Variable' && isAnonymous(term.value)) {
    return blankNodeLabel(term.value.slice(ANONYMOUS.length));
  }
  if (!isWritable(term)) {
    throw new Error(`The term ${JSON.stringify(term.value)} cannot be written in SPARQL.`);
  }
  if (term.termType !== 'Literal') {
    return term.termType === 'NamedNode' ? `<${term.value}>` : `?${term.value}`;
  }
  const hasShorthand = (term.datatype.value === `${XSD}integer` && /^\d+$/u.test(term.value)) ||
    (term.datatype.value === `${XSD}boolean` && /^(?:true|false)$/u.test(term.value));
  return hasShorthand ? term.value : termToString(term) + (term.datatype === EXPLICIT_STRING ? `^^<${XSD}string>` : '');
}
