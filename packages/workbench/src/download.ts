import { spell } from '@comunica-lateral/query-sparql-lateral/lib/spelling';
import type * as RDF from '@rdfjs/types';
import { element } from './dom';
import type { Cells } from './messages';

// The formats are those of SPARQL's results.

interface Results {
  head: string[];
  rows: Cells[];
}

function toField(term: RDF.Term | undefined): string {
  const text = term?.termType === 'Literal' || term?.termType === 'NamedNode' ? term.value : spell(term, {});
  return /[",\r\n]/u.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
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

export function saveCsv({ head, rows }: Results): void {
  save('results.csv', 'text/csv', [head, ...rows.map(cells => cells.map(toField))].map(fields => `${fields.join(',')}\r\n`).join(''));
}

/** @param isAnswer The one cell is the answer to an ASK. */
export function saveJson({ head, rows }: Results, isAnswer: boolean): void {
  const bindings = rows.map(cells => Object.fromEntries(cells.map((term, column) => [head[column], toJson(term)])));
  const results = isAnswer ? { head: {}, boolean: rows[0][0]!.value === 'true' } : { head: { vars: head }, results: { bindings } };
  save('results.json', 'application/sparql-results+json', JSON.stringify(results));
}
