// Parses an endpoint's SPARQL results, in JSON, XML or TSV, as a stream of rows, and fails if the response ends early.
import { withPlainLanguages } from '@comunica-lateral/algebra-lateral/internal';
import { type PausableIterable, wait } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import { type Readable as RowStream, readStream } from '@comunica-lateral/evaluator-lateral/lib/rows/streams';
import type * as RDF from '@rdfjs/types';
import { Readable } from 'readable-stream';
import { SparqlJsonParser } from 'sparqljson-parse';
import { SparqlXmlParser } from 'sparqlxml-parse';
import { UnfinishedResponseError } from './errors';
import { JsonRowSplitter } from './json-rows';
import { TsvRowReader } from './tsv-rows';

/** A solution by variable name. Names keep their `?`, so that none clashes with a member of `Object`, such as `constructor`. */
export type ResultRow = Record<string, RDF.Term | undefined>;

/** The usual Accept header. It lacks TSV, in which several servers lose datatypes or digits. */
export const ACCEPT = 'application/sparql-results+json,application/sparql-results+xml;q=0.7';
/** The Accept header for Fuseki, whose TSV has every term exactly. */
export const ACCEPT_FOR_FUSEKI = 'text/tab-separated-values,application/sparql-results+json;q=0.9,application/sparql-results+xml;q=0.7';

interface RowReader {
  /** Takes the next piece of text, and gives the rows that it completes. */
  add: (text: string) => ResultRow[];
  isComplete: () => boolean;
}

async function* chunksOf(body: NonNullable<Response['body']>): AsyncIterable<Uint8Array> {
  // A user's own fetch function may give a Node stream, and not every browser can iterate a web stream.
  if (!body.getReader) {
    // The declared type is a web stream, but this is a Node stream, which is async iterable.
    return yield* body as unknown as AsyncIterable<Uint8Array>;
  }
  const reader = body.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    yield next.value;
  }
}

export async function* textOf(response: Response): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for await (const chunk of response.body ? chunksOf(response.body) : []) {
    yield decoder.decode(chunk, { stream: true });
  }
}

/** The text of an XML response. Throws if it ends early, since the parser would take it for a document with fewer rows. */
async function* wholeXmlOf(response: Response): AsyncIterable<string> {
  let tail = '';
  for await (const text of textOf(response)) {
    tail = (tail + text).trimEnd().slice(-64);
    yield text;
  }
  if (!/<\/(?:\w+:)?sparql\s*>/u.test(tail)) {
    throw new UnfinishedResponseError();
  }
}

function* readRows(response: Response, reader: RowReader): PausableIterable<ResultRow> {
  const texts = textOf(response);
  for (let next = yield* wait(texts.next()); !next.done; next = yield* wait(texts.next())) {
    yield* reader.add(next.value);
  }
  if (!reader.isComplete()) {
    throw new UnfinishedResponseError();
  }
}

/** The rows of a SELECT response, as they arrive. */
export function parseResults(response: Response, dataFactory: RDF.DataFactory): PausableIterable<ResultRow> {
  const type = response.headers.get('content-type') ?? '';
  if (/html/iu.test(type)) {
    throw new Error(`it sent ${type} instead of SPARQL results`);
  }
  const options = { dataFactory: withPlainLanguages(dataFactory), prefixVariableQuestionMark: true, parseUnsupportedVersions: true };
  if (/^text\/tab-separated-values/iu.test(type)) {
    return readRows(response, new TsvRowReader(options.dataFactory));
  }
  if (!/^[^;]*xml/iu.test(type)) {
    const [splitter, parser] = [new JsonRowSplitter(), new SparqlJsonParser(options)];
    const add = (text: string): ResultRow[] => splitter.add(text).map(row => parser.parseJsonBindings(row));
    return readRows(response, { add, isComplete: () => splitter.isComplete() });
  }
  const rows = new SparqlXmlParser(options).parseXmlResultsStream(Readable.from(wholeXmlOf(response)) as NodeJS.ReadableStream);
  // The parser declares a stream of text, but it is one of rows.
  return readStream(rows as unknown as RowStream<ResultRow>);
}
