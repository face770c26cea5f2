// Saves a result as a file, in CSV or in the SPARQL results format for JSON.
import type { CsvDialect } from '@comunica-lateral/query-sparql-lateral/lib/csv';
import type * as RDF from '@rdfjs/types';
import { element } from './dom';
import type { Cells } from './messages';

interface Results {
  head: string[];
  rows: Cells[];
}

function toJson(term: RDF.Term | undefined): object | undefined {
  switch (term?.termType) {
    case 'NamedNode': case 'BlankNode':
      return { type: term.termType === 'NamedNode' ? 'uri' : 'bnode', value: term.value };
    case 'Literal': {
      const { value, language, direction, datatype } = term;
      const kind = language ? { 'xml:lang': language, 'its:dir': direction || undefined } : { datatype: datatype.value };
      return { type: 'literal', value, ...datatype.value === 'http://www.w3.org/2001/XMLSchema#string' ? {} : kind };
    }
    case 'Quad':
      return { type: 'triple', value: { subject: toJson(term.subject), predicate: toJson(term.predicate), object: toJson(term.object) } };
    default:
      return undefined;
  }
}

function save(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveCsv({ head, rows }: Results, dialect: CsvDialect): void {
  save('results.csv', 'text/csv', dialect.head(head) + rows.map(cells => dialect.row(cells)).join(''));
}

/** @param isBoolean Whether the result is that of an ASK query, held in the table's one cell. */
export function saveJson({ head, rows }: Results, isBoolean: boolean): void {
  const bindings = rows.map(cells => Object.fromEntries(cells.map((term, column) => [head[column], toJson(term)])));
  const results = isBoolean ? { head: {}, boolean: rows[0][0]!.value === 'true' } : { head: { vars: head }, results: { bindings } };
  save('results.json', 'application/sparql-results+json', JSON.stringify(results));
}
