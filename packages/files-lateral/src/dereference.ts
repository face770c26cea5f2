import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { type Context, refuseFile } from './access';
import { fileError } from './errors';
import { type FileOptions, openDocument } from './open';

/** The context entry with a function that is told a file's address, the bytes read so far, and its size if it has one. */
export const PROGRESS = '@comunica-lateral/files-lateral:progress';

export interface Dereferenced {
  url: string;
  baseIRI?: string;
  data: Readable;
  mediaType: string;
  status: number;
  exists: boolean;
  requestTime: number;
}

/** What the file actor of either version does: it reads only an allowed file, and gives it unpacked, as UTF-8, with its format. */
export async function dereferenceFile({ url, context }: { url: string; context: Context }): Promise<Dereferenced> {
  const refusal = refuseFile(url, context);
  if (refusal) {
    throw refusal;
  }
  const fail = (error: unknown): never => {
    throw fileError(url, error as Error);
  };
  const entries = context.toJS();
  const onProgress: FileOptions['onProgress'] = (...figures) => (entries[PROGRESS] as ((...all: unknown[]) => void) | undefined)?.(url, ...figures);
  const { format, text } = await openDocument(url, { ...entries, onProgress }).catch(fail);
  const data = Readable.from((async function* (): AsyncIterable<string> {
    try {
      yield* text;
    } catch (error: unknown) {
      fail(error);
    }
  })(), { objectMode: false });
  return {
    url: url.startsWith('file://') ? url : pathToFileURL(url).href,
    baseIRI: entries['@comunica/actor-init-query:fileBaseIRI'] as string | undefined,
    // Comunica calls `close` when no parser takes the file.
    data: Object.assign(data, { close: () => data.destroy() }),
    mediaType: format,
    status: 200,
    exists: true,
    requestTime: 0,
  };
}
