// Saves a result as a file, with the writers that the programs use.
import { jsonBoolean, jsonWriter } from '@comunica-lateral/results-lateral/lib/json';
import { type Solution, writeAll, type Writer } from '@comunica-lateral/results-lateral/lib/writer';
import { element } from './dom';
import type { Cells } from './messages';

interface Results {
  head: string[];
  rows: Cells[];
}

type WriterFor = (names: string[]) => Writer<Solution>;

function textOf({ head, rows }: Results, writerFor: WriterFor): string {
  const solutionOf = (cells: Cells): Solution => new Map(cells.flatMap((term, column) => term ? [[head[column], term] as const] : []));
  return writeAll(writerFor(head), rows.map(solutionOf));
}

function save(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveCsv(results: Results, writerFor: WriterFor): void {
  save('results.csv', 'text/csv', textOf(results, writerFor));
}

/** @param isBoolean Whether the result is that of an ASK query, held in the table's one cell. */
export function saveJson(results: Results, isBoolean: boolean): void {
  const text = isBoolean ? jsonBoolean(results.rows[0][0]!.value === 'true') : textOf(results, jsonWriter);
  save('results.json', 'application/sparql-results+json', text);
}
