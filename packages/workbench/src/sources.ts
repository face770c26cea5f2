// Turns the source that the user chose (typed data, a file or an endpoint) into a source for the engine in the worker.
import { type Chunks, peek } from '@comunica-lateral/files-lateral/lib/chunks';
import { type Document, readDocument } from '@comunica-lateral/files-lateral/lib/document';
import { fileError } from '@comunica-lateral/files-lateral/lib/errors';
import { prefixesIn } from '@comunica-lateral/files-lateral/lib/format';
import { UnpackLimit } from '@comunica-lateral/files-lateral/lib/unpack-limit';
import type { QuerySourceUnidentified } from '@comunica/types';
import type { Source } from './messages';

export const BASE_IRI = 'http://example.org/';

export interface OpenedSource {
  sources: QuerySourceUnidentified[];
}

/** A stream as an async iterable. Not every browser can iterate a `ReadableStream` itself. */
async function* chunksOf(stream: ReadableStream<Uint8Array>): Chunks {
  const reader = stream.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    yield next.value;
  }
}

async function documentOf(file: File): Promise<Document> {
  const [start] = await peek(chunksOf(file.slice(0, 4).stream()), 4);
  const magic = String.fromCodePoint(...start);
  if (magic.startsWith('PK\u0003') || magic.startsWith('BZh')) {
    throw new Error('A browser only unpacks gzip. Unpack it first.');
  }
  if (!magic.startsWith('\u001F\u008B')) {
    return readDocument(file.name, chunksOf(file.stream()));
  }
  const limit = new UnpackLimit(undefined);
  limit.packedBytes = file.size;
  return readDocument(file.name, limit.watch(chunksOf(file.stream().pipeThrough(new DecompressionStream('gzip')))));
}

function fileOf(source: Source): File | undefined {
  if (source.kind === 'file') {
    return source.file;
  }
  return source.kind === 'typed' ? new File([source.text], 'typed data') : undefined;
}

export async function prefixesOfSource(source: Source): Promise<Record<string, string>> {
  if (source.kind === 'server') {
    return source.prefixes;
  }
  const file = fileOf(source);
  return file ? documentOf(file).then(({ head }) => prefixesIn(head), () => ({})) : {};
}

export async function openSource(source: Source): Promise<OpenedSource> {
  if (source.kind === 'endpoint') {
    return { sources: [{ type: 'sparql', value: source.address }] };
  }
  const file = fileOf(source)!;
  try {
    const { format, text } = await documentOf(file);
    let value = '';
    for await (const part of text) {
      value += part;
    }
    return { sources: [{ type: 'serialized', value, mediaType: format, baseIRI: BASE_IRI }] };
  } catch (error: unknown) {
    throw source.kind === 'file' ? fileError(file.name, error as Error) : error;
  }
}
