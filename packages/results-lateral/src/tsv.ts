// Writes rows in the W3C's TSV format for results, in which each term is spelled as in Turtle.
import type * as RDF from '@rdfjs/types';
import { termToString } from 'rdf-string-ttl';
import type { Solution, Writer } from './writer';

/** The library writes a triple term as RDF-star did, and does not escape a datatype. */
function textOf(term: RDF.Term): string {
  if (term.termType === 'Quad') {
    return `<<( ${[term.subject, term.predicate, term.object].map(textOf).join(' ')} )>>`;
  }
  const text = termToString(term);
  return term.termType === 'Literal' && text.endsWith('>') ?
    text.slice(0, -term.datatype.value.length - '<>'.length) + termToString(term.datatype) :
    text;
}

export function tsvWriter(names: string[]): Writer<Solution> {
  return {
    head: `${names.map(name => `?${name}`).join('\t')}\n`,
    item: row => `${names.map(name => row.has(name) ? textOf(row.get(name)!) : '').join('\t')}\n`,
    tail: () => '',
  };
}
