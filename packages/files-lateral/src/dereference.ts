// Reads a local file for Comunica's dereference bus. The file actors of both versions of Comunica call this.
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { type Context, refusalToRead } from './access';
import { fileError } from './errors';
import { LINE_FORMATS } from './format';
import { hasLenient } from './lenient';
import { LocalContexts } from './local-contexts';
import { type FileOptions, isStandardInput, openDocument } from './open';
import type { Pipes } from './pipes';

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
  /** Lets the parser read a JSON-LD context from beside the file. Comunica passes all members on to the parser. */
  readBeside: (url: string) => Promise<string | undefined>;
  haveContextsChanged: () => boolean;
  /** Only a pipe has this. The parser calls it if it fails. */
  onFault?: (fault: Error) => void;
  ifUnreadable?: Error;
}

/** Checks that the query may read a file, and gives the file's content, unpacked and as UTF-8, with its media type. */
export async function dereferenceFile({ url, context }: { url: string; context: Context }, pipes: Pipes): Promise<Dereferenced> {
  const refusal = refusalToRead(url, context);
  if (refusal) {
    throw refusal;
  }
  const entries = context.toJS();
  // All contexts of one query share the map of its sources.
  const onFault = pipes.claim(url, entries['@comunica/bus-query-source-identify:sourceIds'] ?? context);
  const fail = (error: unknown): never => {
    onFault?.(error as Error);
    throw fileError(url, error as Error);
  };
  const onProgress: FileOptions['onProgress'] = (...figures) =>
    (entries[PROGRESS] as ((...all: unknown[]) => void) | undefined)?.(url, ...figures);
  const { format, text, utf8, ifUnreadable } = await openDocument(url, { ...entries, onProgress }).catch(fail);
  // For a lenient query, a line in another encoding is one more bad line, which the parser skips.
  const skipsLines = hasLenient(context) && LINE_FORMATS.includes(format);
  const data = Readable.from((async function* (): AsyncIterable<string | Uint8Array> {
    try {
      yield* (skipsLines && utf8) || text;
    } catch (error: unknown) {
      fail(ifUnreadable ?? error);
    }
  })(), { objectMode: false });
  const address = url.startsWith('file://') ? url : pathToFileURL(url).href;
  const baseIRI = entries['@comunica/actor-init-query:fileBaseIRI'] as string | undefined;
  const contexts = new LocalContexts(isStandardInput(url) ? undefined : address, baseIRI);
  return {
    url: address,
    baseIRI,
    // Comunica calls `close` when no parser takes the file.
    data: Object.assign(data, { close: () => data.destroy() }),
    mediaType: format,
    status: 200,
    exists: true,
    requestTime: 0,
    readBeside: async other => contexts.read(other),
    haveContextsChanged: () => contexts.haveChanged,
    onFault,
    ifUnreadable,
  };
}
