// Our writers, by the form of a result and its media type. There is one where Comunica has no serializer, or a faulty one.
import type * as RDF from '@rdfjs/types';
import { csvWriter, spreadsheetWriter } from './csv';
import { jsonBoolean, jsonWriter } from './json';
import { RDF_XML_WRITER } from './rdf-xml';
import { tsvWriter } from './tsv';
import type { Solution, Writer } from './writer';
import { xmlBoolean, xmlWriter } from './xml';

/** The public members of Comunica's serializer for JSON, by which it counts requests. */
export interface JsonSerializer {
  emitMetadata?: boolean;
  httpObserver?: { requests: number };
}

const [SPREADSHEET, RDF_XML] = ['spreadsheet', 'application/rdf+xml'];
const [JSON_RESULTS, XML_RESULTS] = ['application/sparql-results+json', 'application/sparql-results+xml'];
/** The types that Comunica lacks. They have the lowest quality, so a client that also accepts one of Comunica's types gets that one. */
export const ADDED_TYPES: Record<string, number> = { [RDF_XML]: 0.01, [SPREADSHEET]: 0.01 };
export const ADDED_FORMATS: Record<string, string> = { [RDF_XML]: 'http://www.w3.org/ns/formats/RDF_XML' };
const QUAD_POSITIONS = ['subject', 'predicate', 'object', 'graph'] as const;

export const ROW_WRITERS: Map<string, (names: string[], stock?: JsonSerializer) => Writer<Solution>> = new Map([
  [JSON_RESULTS, (names: string[], stock?: JsonSerializer): Writer<Solution> =>
    jsonWriter(names, stock?.emitMetadata ? (): number => stock.httpObserver!.requests : undefined)],
  [XML_RESULTS, xmlWriter],
  ['text/csv', csvWriter],
  ['text/tab-separated-values', tsvWriter],
  [SPREADSHEET, spreadsheetWriter],
]);
export const GRAPH_WRITERS: Map<string, () => Writer<RDF.Quad>> = new Map([
  [RDF_XML, (): Writer<RDF.Quad> => RDF_XML_WRITER],
  [SPREADSHEET, (): Writer<RDF.Quad> =>
    adapted(spreadsheetWriter([...QUAD_POSITIONS]), quad => new Map(QUAD_POSITIONS.map(position => [position, quad[position]])))],
]);
export const BOOLEAN_WRITERS: Map<string, (value: boolean) => string> = new Map([[JSON_RESULTS, jsonBoolean], [XML_RESULTS, xmlBoolean]]);

export function adapted<Item>(writer: Writer<Solution>, toSolution: (item: Item) => Solution): Writer<Item> {
  return { ...writer, item: item => writer.item(toSolution(item)) };
}

export function solutionOf(bindings: RDF.Bindings): Solution {
  const solution = new Map<string, RDF.Term>();
  bindings.forEach((term, { value }) => solution.set(value, term));
  return solution;
}
