// Parses a document by its format: with a step in front of Comunica's own parser, or with another library.
import type * as RDF from '@rdfjs/types';
import { PassThrough, Readable } from 'readable-stream';
import type { Context } from '../access';
import { type Chunks, peek } from '../chunks';
import { decodeChunks, encodingOf, HEAD_BYTES, headOf } from '../decode';
import { fileError, nameOfFile } from '../errors';
import { refuseForeignXmlOrJson } from '../foreign-formats';
import { JSON_LD, LINE_FORMATS, N_TRIPLES, RDF_XML } from '../format';
import { hasLenient } from '../lenient';
import { contextLoader, type ContextSources, linkIn } from './json-ld/contexts';
import { readJsonLd, wholeText } from './json-ld/read';
import { readGoodLines } from './lines';
import type { Warn } from './warn';
import { AMBIGUOUS_TYPES, formatOnWeb } from './web-format';
import { dataFileBehind, formatSentAsHtml, isRequestedPage } from './web-page';
import { plainRdfXml } from './xml/plain-rdf-xml';
import { refuseCutOffXml } from './xml/reader';

const RDFA_XML = ['application/xml', 'text/xml', 'image/svg+xml'];
const HTML = ['text/html', 'application/xhtml+xml'];
const JSON_LD_KEYS = '@comunica/actor-rdf-parse-jsonld';
export const DOCUMENT_LOADER = '@comunica/actor-rdf-parse-jsonld:documentLoader';

/** How Comunica's parser for JSON-LD gets a context. */
interface DocumentLoader {
  load: (url: string) => Promise<unknown>;
}

/** What Comunica's parse bus is given. After a dereference, it also has the members of that output. */
export interface ParseInput {
  data: NodeJS.ReadableStream;
  metadata?: { baseIRI?: string };
  headers?: Headers;
  url?: string;
  /** Only our own reader of local files sets this. */
  readBeside?: ContextSources['readBeside'];
  /** Is told why parsing failed. Only a local pipe has this. */
  onFault?: (fault: Error) => void;
  /** Stands in for the parser's error, if a local file starts as a format that is not read. */
  ifUnreadable?: Error;
}

export interface ParseOutput {
  data: RDF.Stream;
  metadata?: { triples?: boolean };
}

/** What parsing needs of the engine. */
export interface Host {
  context: Context;
  factory: RDF.DataFactory;
  /** Runs Comunica's own parser for the media type, on other data. */
  parse: (data: NodeJS.ReadableStream, loader?: DocumentLoader) => Promise<ParseOutput>;
  fetchContext: ContextSources['fromWeb'];
  warn: Warn;
}

/** Whether our own reader of local files gave the document. */
export function isLocal({ readBeside }: ParseInput): boolean {
  return readBeside !== undefined;
}

/** Whether Comunica has fetched the document. Unlike a local file or a string, it has not been decoded yet. */
export function isOnWeb(input: ParseInput): boolean {
  return input.url !== undefined && !isLocal(input);
}

/** The formats for which there is more to do than to decode them. For Turtle and its relatives, there is only with `lenient`. */
export function isXmlJsonOrHtml(mediaType: string): boolean {
  return mediaType.endsWith('json') || [RDF_XML, ...RDFA_XML, ...HTML].includes(mediaType);
}

/** Not every stream is async iterable, and a stream of text may give strings or bytes. */
function bytesOf(data: NodeJS.ReadableStream): Chunks {
  const bytes = new PassThrough();
  data.on('error', (error: Error) => bytes.destroy(error));
  // An error that comes before the first read is thrown by that read.
  return data.pipe(bytes.on('error', () => undefined) as NodeJS.WritableStream & PassThrough);
}

function charsetOf({ headers }: ParseInput): string | undefined {
  return /charset="?([\w-]+)/iu.exec(headers?.get('content-type') ?? '')?.[1];
}

function hasLegacyCharset(input: ParseInput): boolean {
  return !/^utf-?8$/iu.test(charsetOf(input) ?? 'utf-8');
}

/** A document from the web is in the encoding that it or its header declares. All others come as UTF-8. */
async function* textOf(bytes: Chunks, input: ParseInput, mediaType: string): AsyncIterable<string> {
  if (!isOnWeb(input)) {
    return yield* decodeChunks(bytes, 'utf-8');
  }
  // Turtle and its relatives declare no encoding in their text, so their first triples need not wait for a long head.
  const [head, chunks] = await peek(bytes, isXmlJsonOrHtml(mediaType) ? HEAD_BYTES : 4);
  const encoding = encodingOf(head, charsetOf(input));
  if (mediaType === JSON_LD) {
    refuseForeignXmlOrJson(headOf(head, encoding), mediaType);
  }
  yield* decodeChunks(chunks, encoding, 'Its server must name its charset, or send UTF-8');
}

function streamOf(text: AsyncIterable<string | Uint8Array> | string[]): NodeJS.ReadableStream {
  return Readable.from(text) as NodeJS.ReadableStream;
}

function quadStreamOf(quads: AsyncIterable<RDF.Quad>): RDF.Stream {
  return Readable.from(quads);
}

/** Looks at the start of a document from the web whose media type is ambiguous. Gives its true media type, and its data anew. */
export async function sniff(input: ParseInput, mediaType: string, context: Context): Promise<[mediaType: string, data: ParseInput['data']]> {
  const dataFile = isOnWeb(input) && HTML.includes(mediaType) ? dataFileBehind(input.url!, context) : undefined;
  if (!isOnWeb(input) || !(AMBIGUOUS_TYPES.includes(mediaType) || dataFile) || linkedContextOf(input)) {
    return [mediaType, input.data];
  }
  try {
    const [head, chunks] = await peek(bytesOf(input.data), HEAD_BYTES);
    const text = headOf(head, encodingOf(head, charsetOf(input)));
    return [dataFile ? formatSentAsHtml(dataFile, text) : formatOnWeb(mediaType, text), streamOf(chunks)];
  } catch (error: unknown) {
    throw (error as Error).name === 'AbortError' ? error : fileError(input.url!, error as Error);
  }
}

function linkedContextOf({ headers, metadata }: ParseInput): string | undefined {
  return linkIn(headers, 'http://www.w3.org/ns/json-ld#context', metadata?.baseIRI ?? '');
}

/** Comunica's parser keeps the documents for which the user has set its options, plain JSON, and what the `jsonld` package cannot read. */
function parseJsonLd(input: ParseInput, mediaType: string, host: Host): Promise<ParseOutput> | ParseOutput {
  const { context, factory, warn } = host;
  const entries = context.toJS();
  const base = input.metadata?.baseIRI ?? '';
  const linkedContext = mediaType === JSON_LD ? undefined : linkedContextOf(input);
  const loader = entries[DOCUMENT_LOADER] as DocumentLoader | undefined;
  const loadContext = contextLoader({
    readBeside: input.readBeside,
    fromWeb: async url => loader ? { url, json: await loader.load(url) } : host.fetchContext(url),
  });
  const byComunica = (data: NodeJS.ReadableStream): Promise<ParseOutput> =>
    host.parse(data, { load: async url => (await loadContext(url)).document });
  if ((mediaType !== JSON_LD && !linkedContext) || entries[`${JSON_LD_KEYS}:strictValues`] || entries[`${JSON_LD_KEYS}:parserOptions`]) {
    return byComunica(input.data);
  }
  const parts = textOf(bytesOf(input.data), input, mediaType);
  async function* quads(): AsyncIterable<RDF.Quad> {
    const text = await wholeText(parts);
    const all = await readJsonLd(text, { base, linkedContext, loadContext, factory, warn });
    yield* all ?? (await byComunica(streamOf([text]))).data as Readable;
  }
  return { data: quadStreamOf(quads()) };
}

function parseByFormat(input: ParseInput, mediaType: string, isLenient: boolean, host: Host): Promise<ParseOutput> | ParseOutput {
  if (mediaType.endsWith('json')) {
    return parseJsonLd(input, mediaType, host);
  }
  if (isLenient && LINE_FORMATS.includes(mediaType)) {
    const bytes = bytesOf(input.data);
    const utf8 = hasLegacyCharset(input) ? bytesOf(streamOf(textOf(bytes, input, mediaType))) : bytes;
    const quads = readGoodLines(utf8, mediaType, host.factory, host.warn);
    return { data: quadStreamOf(quads), metadata: { triples: mediaType === N_TRIPLES } };
  }
  if (!isXmlJsonOrHtml(mediaType) && !isOnWeb(input)) {
    return host.parse(input.data);
  }
  const text = textOf(bytesOf(input.data), input, mediaType);
  if (mediaType === RDF_XML) {
    return host.parse(streamOf(plainRdfXml(text, input.metadata?.baseIRI ?? '', host.warn)));
  }
  return host.parse(streamOf(RDFA_XML.includes(mediaType) ? refuseCutOffXml(text) : text));
}

/** Passes quads on until the first error. Then it ends the stream with the error that `onError` gives, or quietly if that gives none. */
function untilError(quads: Readable, onError: (error: Error) => Error | undefined): RDF.Stream {
  let hasFailed = false;
  const output = new PassThrough({ objectMode: true });
  quads.on('error', (cause: Error) => {
    const error = hasFailed ? undefined : onError(cause);
    if (error) {
      output.destroy(error);
    } else if (!hasFailed) {
      quads.unpipe(output);
      for (let quad = quads.read(); quad; quad = quads.read()) {
        output.write(quad);
      }
      output.end();
    }
    hasFailed = true;
  });
  return quads.pipe(output);
}

export async function parseDocument(input: ParseInput, mediaType: string, host: Host): Promise<ParseOutput> {
  const { url } = input;
  // Comunica is only lenient with a document that it has dereferenced.
  const isLenient = url !== undefined && hasLenient(host.context);
  const kinds = new Set<string>();
  const warn: Warn = (message, kind = message) => {
    if (!kinds.has(kind)) {
      kinds.add(kind);
      host.warn(url === undefined ? message : `${nameOfFile(url)}: ${message}`);
    }
  };
  const output = await parseByFormat(input, mediaType, isLenient, { ...host, warn });
  if (url === undefined) {
    return output;
  }
  const quads = output.data as Readable;
  // These parsers find no fault in a file that is not RDF, such as a login page. An endpoint's own page needs no triples.
  const isPage = isOnWeb(input) && HTML.includes(mediaType) && !/\/sparql\/?(?:\?|$)/u.test(url);
  if (isPage || (isLocal(input) && isXmlJsonOrHtml(mediaType))) {
    const onNoTriples = (): unknown => isPage && !isRequestedPage(url, host.context) ?
      quads.emit('error', new Error('It is a web page without triples. The server may have redirected to a login page.')) :
      warn(`It was read as ${mediaType}, and has no triples.`);
    quads.once('end', onNoTriples).once('data', () => quads.off('end', onNoTriples));
    quads.once('error', () => quads.off('end', onNoTriples));
  }
  return {
    ...output,
    data: untilError(quads, (cause) => {
      if (cause.name === 'AbortError') {
        return cause;
      }
      const error = fileError(url, input.ifUnreadable ?? cause);
      return isLenient ? void host.warn(`${error.message.replace(/\.?$/u, '.')} The rest of the file was not read.`) : error;
    }),
  };
}
