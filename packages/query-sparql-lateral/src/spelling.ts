import type * as RDF from '@rdfjs/types';

/** An IRI as a prefixed name, by the longest namespace that fits. */
export function shortName(iri: string, prefixes: Record<string, string>): string {
  const fitting = Object.entries(prefixes)
    .filter(([, start]) => start && iri.startsWith(start) && /^[\p{L}\p{N}_.-]*$/u.test(iri.slice(start.length)));
  const [best] = fitting.sort(([, a], [, b]) => b.length - a.length);
  return best ? `${best[0]}:${iri.slice(best[1].length)}` : `<${iri}>`;
}

/** A term as a table shows it to a reader. A literal is its text, with its language. */
export function spell(term: RDF.Term | undefined, prefixes: Record<string, string>): string {
  switch (term?.termType) {
    case 'NamedNode':
      return shortName(term.value, prefixes);
    case 'BlankNode':
      return `_:${term.value}`;
    case 'Literal':
      return term.language ? `${term.value}@${term.language}` : term.value;
    case 'Quad':
      return `<<( ${[term.subject, term.predicate, term.object].map(part => spell(part, prefixes)).join(' ')} )>>`;
    default:
      return '';
  }
}
