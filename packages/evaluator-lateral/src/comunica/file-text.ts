import { Readable } from 'readable-stream';

async function* decode(chunks: AsyncIterable<Uint8Array>, url: string): AsyncIterable<string> {
  let decoder: TextDecoder | undefined;
  function next(chunk?: Uint8Array): string {
    const mark = chunk && chunk[0] * 0x100 + chunk[1];
    decoder ??= new TextDecoder(mark === 0xFFFE ? 'utf-16le' : mark === 0xFEFF ? 'utf-16be' : 'utf-8', { fatal: true });
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      throw new Error(`The file ${url} is not valid ${decoder.encoding.toUpperCase()}. ` +
        'If it is in a legacy encoding such as Windows-1252 (Latin-1), save it as UTF-8.');
    }
  }
  for await (const chunk of chunks) {
    yield next(chunk);
  }
  yield next();
}

/** A file's stream as UTF-8, from UTF-8 or from UTF-16 with a byte-order mark. The parsers would silently replace bad bytes. */
export function asUtf8(file: NodeJS.ReadableStream, url: string): NodeJS.ReadableStream {
  // An error before the first read is thrown by that read.
  file.on('error', () => undefined);
  const text = Readable.from(decode(file as AsyncIterable<Uint8Array>, url), { objectMode: false }) as NodeJS.ReadableStream;
  // Comunica calls this when no parser takes the file.
  return Object.assign(text, { close: () => (file as unknown as Readable).destroy() });
}
