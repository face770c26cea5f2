// Formats RDF terms for the tables of the query program and the workbench.
import { shortName } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';

/** A term as a table shows it. An IRI is shortened with the prefixes, and a literal is its text with its language but no datatype. */
export function spell(term: RDF.Term | undefined, prefixes: Record<string, string>): string {
  switch (term?.termType) {
    case 'NamedNode':
      return shortName(term.value, prefixes);
    case 'BlankNode':
      return `_:${term.value}`;
    case 'Literal':
      return term.language ? `${term.value}@${term.language}${term.direction ? `--${term.direction}` : ''}` : term.value;
    case 'Quad':
      return `<<( ${[term.subject, term.predicate, term.object].map(part => spell(part, prefixes)).join(' ')} )>>`;
    default:
      return '';
  }
}
