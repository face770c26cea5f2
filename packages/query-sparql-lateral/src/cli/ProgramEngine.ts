// The engine of the two programs. It adds the result types that Comunica lacks, and escapes the text in those that people read.
import { Readable } from 'node:stream';
import { RDF_XML } from '@comunica-lateral/files-lateral/lib/format';
import type { IActionContext, QueryType } from '@comunica/types';
import type * as RDF from '@rdfjs/types';
import { SPREADSHEET_CSV } from '../csv';
import { printable } from '../printable';
import { QueryEngine } from '../QueryEngine';
import { type Table, tableOf } from '../rows';
import { rdfXmlLines } from './rdf-xml';

const SPREADSHEET = 'spreadsheet';
/** Comunica's result types for people. They print a term's value as it is. */
const FOR_PEOPLE = new Set(['table', 'simple']);

function printableTerm<Term extends RDF.Term>(term: Term): Term {
  const value = printable(term.value);
  const parts = term.termType === 'Quad' &&
    { subject: printableTerm(term.subject), predicate: printableTerm(term.predicate), object: printableTerm(term.object) };
  // The copy inherits all else from the term, which may keep its members in getters.
  const changes = Object.entries(parts || { value }).map(([name, each]) => [name, { value: each }]);
  return parts || value !== term.value ? Object.create(term, Object.fromEntries(changes)) as Term : term;
}

function withPrintableTerms(result: QueryType): QueryType {
  switch (result.resultType) {
    case 'bindings':
      return { ...result, execute: async () => (await result.execute()).map(row => row.map(printableTerm)) };
    case 'quads':
      return { ...result, execute: async () => (await result.execute()).map(printableTerm) };
    default:
      return result;
  }
}

async function* spreadsheetLines({ head, rows }: Table): AsyncIterable<string> {
  yield SPREADSHEET_CSV.head(head);
  for await (const terms of rows) {
    yield SPREADSHEET_CSV.row(terms);
  }
}

export class ProgramEngine extends QueryEngine {
  /** Ours have the lowest quality, so a client that also accepts one of Comunica's types gets that one. */
  public override async getResultMediaTypes(context?: IActionContext): Promise<Record<string, number>> {
    return { [RDF_XML]: 0.01, [SPREADSHEET]: 0.01, ...await super.getResultMediaTypes(context) };
  }

  public override async getResultMediaTypeFormats(context?: IActionContext): Promise<Record<string, string>> {
    return { [RDF_XML]: 'http://www.w3.org/ns/formats/RDF_XML', ...await super.getResultMediaTypeFormats(context) };
  }

  public override async resultToString(result: QueryType, type?: string, context?: unknown): ReturnType<QueryEngine['resultToString']> {
    if (type === RDF_XML && result.resultType === 'quads') {
      return { data: Readable.from(rdfXmlLines(await result.execute()), { objectMode: false }) };
    }
    // Comunica's serializer asks a boolean for its variables, and fails.
    if (type === 'application/sparql-results+xml' && result.resultType === 'boolean') {
      const content = `<head/><boolean>${await result.execute()}</boolean>`;
      const text = `<?xml version="1.0" encoding="UTF-8"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">${content}</sparql>\n`;
      return { data: Readable.from([text], { objectMode: false }) };
    }
    if (type === SPREADSHEET && (result.resultType === 'bindings' || result.resultType === 'quads')) {
      return { data: Readable.from(spreadsheetLines(await tableOf(result)), { objectMode: false }) };
    }
    return super.resultToString(FOR_PEOPLE.has(type ?? '') ? withPrintableTerms(result) : result, type, context);
  }
}
