// Reads a local file for Comunica's dereference bus. The file actors of both versions of Comunica call this.
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { type Context, refusalToRead } from './access';
import { fileError } from './errors';
import { type FileOptions, openDocument } from './open';

/** The context entry for a progress callback. It gets a file's address, the bytes read so far, and the file's size if it has one. */
export const PROGRESS = '@comunica-lateral/files-lateral:progress';

/** The output of a dereference actor, in a form that suits both versions of Comunica. */
export interface Dereferenced {
  url: string;
  baseIRI?: string;
  data: Readable;
  mediaType: string;
  status: number;
  exists: boolean;
  requestTime: number;
}

/** Checks that the query may read a file, and gives the file's content, unpacked and as UTF-8, with its media type. */
export async function dereferenceFile({ url, context }: { url: string; context: Context }): Promise<Dereferenced> {
  const refusal = refusalToRead(url, context);
  if (refusal) {
    throw refusal;
  }
  const fail = (error: unknown): never => {
    throw fileError(url, error as Error);
  };
  const entries = context.toJS();
  const onProgress: FileOptions['onProgress'] = (...figures) =>
    (entries[PROGRESS] as ((...all: unknown[]) => void) | undefined)?.(url, ...figures);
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
