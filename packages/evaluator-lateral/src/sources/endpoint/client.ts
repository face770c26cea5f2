import { ACCEPT } from './results';

/** Sends a request with the user's HTTP settings. A response with one of the `expected` statuses is not retried. */
export type Fetch = (url: string, init: RequestInit, expected: number[]) => Promise<Response>;

export interface Connection {
  url: string;
  /** Where the user pointed, in case the endpoint's service description names a URL that does not exist. */
  fallbackUrl: string;
  /** The endpoint takes a query as the body of a POST, but not as a form. */
  directPost: boolean;
  fetch: Fetch;
  /** The longest `Retry-After` to wait for, in milliseconds. */
  retryDelayLimit?: number;
}

/** The endpoint answered, but with an error. */
export class Refusal extends Error {
  public constructor(public readonly status: number, private readonly explanation: string) {
    super(`it answered HTTP ${status}${explanation ? `: ${explanation}` : ''}`);
  }

  /** Whether a shorter query might be accepted. Many servers report their size limits as a plain 400. */
  public get mayBeTooLarge(): boolean {
    return [400, 413, 414, 431].includes(this.status) || (this.status === 500 &&
      /too (?:large|long|big|many|deep|complex)|memory pool|stack ?(?:overflow|size)|exceeds? the/iu.test(this.explanation));
  }
}

const EXPECTED = [400, 405, 413, 414, 415, 429, 431, 501];
const MAX_WAITS = 8;
const DEFAULT_DELAY_LIMIT = 300_000;

function retryDelay(response: Response, waits: number): number {
  const header = response.headers.get('retry-after')?.trim() ?? '';
  const delay = /^\d+(?:\.\d+)?$/u.test(header) ? Number(header) * 1_000 : Date.parse(header) - Date.now();
  return Number.isNaN(delay) ? 250 * 2 ** waits : delay;
}

function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(wake, milliseconds);
    function wake(): void {
      clearTimeout(timer);
      signal.removeEventListener('abort', wake);
      resolve();
    }
    signal.addEventListener('abort', wake);
  });
}

/** Speaks the SPARQL protocol to one endpoint. */
export class Client {
  private url: string;
  private method: 'form' | 'direct' | 'get';
  private notBefore = 0;

  public constructor(private readonly connection: Connection) {
    this.url = connection.url;
    this.method = connection.directPost ? 'direct' : 'form';
  }

  /** Gives a successful response, or throws. */
  public async send(query: string, signal: AbortSignal, expected: number[] = []): Promise<Response> {
    const { fetch, fallbackUrl, retryDelayLimit = DEFAULT_DELAY_LIMIT } = this.connection;
    for (let waits = 0; ;) {
      while (Date.now() < this.notBefore && !signal.aborted) {
        await sleep(this.notBefore - Date.now(), signal);
      }
      signal.throwIfAborted();
      const { url, method } = this;
      const [target, init] = this.describe(query);
      const response = await fetch(target, { ...init, signal }, [...EXPECTED, ...expected]);
      if (response.ok) {
        return response;
      }
      const { status } = response;
      const explanation = (await response.text().catch(() => '')).replaceAll(/\s+/gu, ' ').trim().slice(0, 300);
      if (status === 429 && waits < MAX_WAITS) {
        const delay = retryDelay(response, waits++);
        if (delay > retryDelayLimit) {
          throw new Refusal(status, `it asks for a wait of ${delay} ms, and httpRetryDelayLimit is ${retryDelayLimit}`);
        }
        this.notBefore = Math.max(this.notBefore, Date.now() + delay);
      } else if ([405, 415, 501].includes(status) && method !== 'get' && !expected.includes(status)) {
        this.method = status === 415 && method === 'form' ? 'direct' : 'get';
      } else if (status === 404 && url !== fallbackUrl) {
        this.url = fallbackUrl;
      } else {
        throw new Refusal(status, explanation);
      }
    }
  }

  private describe(query: string): [string, RequestInit] {
    const form = new URLSearchParams({ query });
    if (this.method === 'get') {
      return [`${this.url}${this.url.includes('?') ? '&' : '?'}${form.toString()}`, { headers: new Headers({ accept: ACCEPT }) }];
    }
    const [type, body] = this.method === 'form' ? ['application/x-www-form-urlencoded', form] : ['application/sparql-query', query];
    return [this.url, { method: 'POST', headers: new Headers({ 'accept': ACCEPT, 'content-type': type }), body }];
  }
}
