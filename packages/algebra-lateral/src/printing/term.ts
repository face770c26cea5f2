import type * as RDF from '@rdfjs/types';
import { termToString } from 'rdf-string-ttl';
import { XSD } from '../build';
import { ANONYMOUS, isAnonymous } from '../scope';

// Codepoint escapes are decoded before SPARQL is parsed, so no escape can put these characters in an IRI.
const IRI = /^[a-z][a-z\d+.-]*:[^\0- <>"{}|^`\\]*$/iu;
const LANGUAGE = /^[a-z]+(?:-[a-z\d]+)*$/iu;
const NAME = /^[\w\u00B7-\u{EFFFF}]+$/u;

/** Whether a query text can name this very term. */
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
      return term.termType === 'Variable' && NAME.test(term.value);
  }
}

function blankNodeLabel(label: string): string {
  return `_:${label.replaceAll(/[^a-z\d_]/giu, character => `-${character.codePointAt(0)}-`).replace(/^-|^$/u, '_$&')}`;
}

/** The one place where terms become text. Throws rather than write something that would not be read back as a term. */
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
  const short = (term.datatype.value === `${XSD}integer` && /^\d+$/u.test(term.value)) ||
    (term.datatype.value === `${XSD}boolean` && /^(?:true|false)$/u.test(term.value));
  return short ? term.value : termToString(term);
}
