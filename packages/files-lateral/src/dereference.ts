import { Readable } from 'node:stream';
import { type Context, refuseFile } from './access';
import { Decoder } from './text';

async function* decode(chunks: AsyncIterable<string | Buffer>, url: string): AsyncIterable<string> {
  const decoder = new Decoder(`The file ${url}`);
  for await (const chunk of chunks) {
    yield decoder.decode(chunk as Buffer);
  }
  yield decoder.decode();
}

/** What the file actor of either version does: it reads only an allowed file, and gives it as UTF-8. */
export async function dereferenceFile<Output extends { data: NodeJS.ReadableStream }>(
  { url, context }: { url: string; context: Context },
  open: () => Promise<Output>,
  fail: (error: Error) => Promise<Output>,
): Promise<Output> {
  const refusal = refuseFile(url, context);
  if (refusal) {
    return fail(refusal);
  }
  const file = await open();
  // An error before the first read is thrown by that read.
  file.data.on('error', () => undefined);
  const text = Readable.from(decode(file.data, url), { objectMode: false });
  // Comunica calls `close` when no parser takes the file.
  return { ...file, data: Object.assign(text, { close: () => (file.data as Readable).destroy() }) };
}
