// Parses an endpoint's SPARQL results, in JSON or XML, as a stream of rows, and fails if the response ends early.
import type * as RDF from '@rdfjs/types';
import { Readable } from 'readable-stream';
import { SparqlJsonParser } from 'sparqljson-parse';
import { SparqlXmlParser } from 'sparqlxml-parse';
import type { Readable as RowStream } from '../../rows/streams';
import { UNFINISHED_RESPONSE } from './errors';

/** A solution by variable name. Names keep their `?`, so that none clashes with a member of `Object`, such as `constructor`. */
export type ResultRow = Record<string, RDF.Term | undefined>;

/** The Accept header for the formats that {@link parseResults} reads. */
export const ACCEPT = 'application/sparql-results+json,application/sparql-results+xml;q=0.7';

/** Watches a response's text, to tell whether it is complete. The parsers would take a truncated document for one with fewer rows. */
interface CompletenessCheck {
  add: (text: string) => void;
  isComplete: () => boolean;
}

function jsonCompleteness(): CompletenessCheck {
  let depth = 0;
  let hasRows = false;
  let tail = '';
  let inString = false;
  let escaped = false;
  return {
    add(text: string): void {
      hasRows ||= (tail + text).includes('"bindings"');
      tail = (tail + text).slice(-10);
      for (let position = 0; position < text.length; position++) {
        const character = text[position];
        if (inString) {
          inString = escaped || character !== '"';
          escaped = !escaped && character === '\\';
        } else {
          inString = character === '"';
          depth += Number(character === '{') - Number(character === '}');
        }
      }
    },
    isComplete: () => hasRows && depth === 0,
  };
}

function xmlCompleteness(): CompletenessCheck {
  let tail = '';
  return {
    add(text: string): void {
      tail = (tail + text).trimEnd().slice(-64);
    },
    isComplete: () => /<\/(?:\w+:)?sparql\s*>/u.test(tail),
  };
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

async function* textOf(response: Response, completeness: CompletenessCheck): AsyncIterable<string> {
  const decoder = new TextDecoder();
  for await (const chunk of response.body ? chunksOf(response.body) : []) {
    const text = decoder.decode(chunk, { stream: true });
    completeness.add(text);
    yield text;
  }
  if (!completeness.isComplete()) {
    throw new Error(UNFINISHED_RESPONSE);
  }
}

/** The parsers pass a language as an object, which a data factory from before RDF 1.2, such as Comunica 4's, takes for a datatype. */
function withPlainLanguages(factory: RDF.DataFactory): RDF.DataFactory {
  const literal: RDF.DataFactory['literal'] = (value, kind) =>
    factory.literal(value, typeof kind === 'object' && 'language' in kind && !kind.direction ? kind.language : kind);
  return Object.assign(Object.create(factory) as RDF.DataFactory, { literal });
}

/** The rows of a SELECT response, as they arrive. */
export function parseResults(response: Response, dataFactory: RDF.DataFactory): RowStream<ResultRow> {
  const type = response.headers.get('content-type') ?? '';
  const isXml = /^[^;]*xml/iu.test(type);
  if (/html/iu.test(type)) {
    throw new Error(`it sent ${type} instead of SPARQL results`);
  }
  const text = Readable.from(textOf(response, isXml ? xmlCompleteness() : jsonCompleteness())) as NodeJS.ReadableStream;
  const options = { dataFactory: withPlainLanguages(dataFactory), prefixVariableQuestionMark: true, parseUnsupportedVersions: true };
  const rows = isXml ?
    new SparqlXmlParser(options).parseXmlResultsStream(text) :
    new SparqlJsonParser(options).parseJsonResultsStream(text);
  // The parsers declare a stream of text, but it is one of rows.
  return rows as unknown as RowStream<ResultRow>;
}
