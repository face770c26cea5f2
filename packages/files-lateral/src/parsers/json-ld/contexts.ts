// Loads the contexts that a JSON-LD document names: from the web, or from beside a local file.
import { LRUCache } from 'lru-cache';
import LinkHeader from 'http-link-header';
import { resolve } from 'relative-to-absolute-iri';
import { JSON_LD } from '../../format';
import { parseJson } from './json';

const MAX_CACHED = 100;
const LOCAL_COPY = 'To use a local copy, save it in the folder of a local data file, and write its file name in place of that address.';

interface Fetched {
  response: Response;
  /** Tells whether a later query may use this response again. */
  isFresh: (queryContext: unknown) => Promise<boolean>;
}

interface Loaded {
  /** The address after redirects. */
  url: string;
  json: unknown;
}

/** The address that a `Link` header gives for a relation. */
export function linkIn(headers: Headers | undefined, relation: string, base: string, type?: string): string | undefined {
  try {
    const link = LinkHeader.parse(headers?.get('link') ?? '').rel(relation).find(each => type === undefined || each.type === type);
    return link && resolve(link.uri, base);
  } catch {
    return undefined;
  }
}

/** The contexts that one engine has fetched. */
export class WebContexts {
  private readonly cache = new LRUCache<string, Loaded & Pick<Fetched, 'isFresh'>>({ max: MAX_CACHED });

  /** Forgets one address, or all. */
  public forget(url?: string): void {
    return url ? void this.cache.delete(url) : this.cache.clear();
  }

  public async load(url: string, queryContext: unknown, fetch: (url: string, init: RequestInit) => Promise<Fetched>): Promise<Loaded> {
    const cached = this.cache.get(url);
    if (await cached?.isFresh(queryContext)) {
      return cached!;
    }
    const get = (address: string): Promise<Fetched> => fetch(address, { headers: new Headers({ accept: JSON_LD }) });
    let [address, { response, isFresh }] = [url, await get(url)];
    // A web page, such as that of schema.org, may point to its context.
    const isJson = /^[^;]*json/u.test(response.headers.get('content-type') ?? '');
    const alternate = response.ok && !isJson && linkIn(response.headers, 'alternate', response.url || url, JSON_LD);
    if (alternate && isOnWeb(alternate)) {
      await response.body?.cancel?.();
      [address, { response, isFresh }] = [alternate, await get(alternate)];
    }
    const text = await response.text();
    if (!response.ok) {
      throw new Error(`The server answered with status ${response.status}`);
    }
    const loaded = { url: response.url || address, json: parseJson(text).value, isFresh };
    this.cache.set(url, loaded);
    return loaded;
  }
}

function isOnWeb(url: string): boolean {
  return !/^\s*file:/iu.test(url);
}

/** A copy of a context in which the addresses of other contexts are absolute. A context from the web may not name a local file. */
function withAbsoluteAddresses({ url, json }: Loaded): unknown {
  function absolute(value: unknown): unknown {
    const address = typeof value === 'string' ? resolve(value, url) : undefined;
    if (address && isOnWeb(url) && !isOnWeb(address)) {
      throw new Error(`It names ${address}, and a context from the web never reads a local file`);
    }
    return address ?? (Array.isArray(value) ? value.map(absolute) : value);
  }
  return JSON.parse(JSON.stringify(json), (key, value: unknown) => key === '@context' || key === '@import' ? absolute(value) : value);
}

export interface ContextSources {
  /** The text of a file beside the document, or `undefined` if the address means none. Only a local file has this. */
  readBeside?: (url: string) => Promise<string | undefined>;
  fromWeb: (url: string) => Promise<Loaded>;
}

/** Gives a context in the form that the `jsonld` package takes. */
export type ContextLoader = (url: string) => Promise<{ documentUrl: string; document: unknown }>;

/** Loads each context of one document once. */
export function contextLoader({ readBeside, fromWeb }: ContextSources): ContextLoader {
  const known = new Map<string, ReturnType<ContextLoader>>();
  async function load(url: string): Promise<Loaded> {
    const text = await readBeside?.(url);
    if (text === undefined && !isOnWeb(url)) {
      throw new Error('Only a local JSON-LD file may read a local context');
    }
    return text === undefined ? fromWeb(url) : { url, json: parseJson(text).value };
  }
  const loadOrExplain: ContextLoader = url => load(url)
    .then((loaded) => {
      if (typeof loaded.json !== 'object' || !loaded.json || !('@context' in loaded.json)) {
        throw new Error('It is not an object with the key @context');
      }
      return { documentUrl: loaded.url, document: withAbsoluteAddresses(loaded) };
    })
    .catch((error: Error) => {
      const code = (error.cause as { code?: string } | undefined)?.code;
      const reason = `${error.message.replace(/\.$/u, '')}${code ? ` (${code})` : ''}`;
      throw new Error(`Its context ${url} cannot be loaded: ${reason}.${isOnWeb(url) ? ` ${LOCAL_COPY}` : ''}`, { cause: error });
    });
  return url => known.get(url) ?? known.set(url, loadOrExplain(url)).get(url)!;
}
