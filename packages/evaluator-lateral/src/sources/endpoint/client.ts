import { reasonIn, Refusal } from './refusal';
import { ACCEPT } from './results';

/**
 * Sends a request with the user's HTTP settings. A response with one of the `expected` statuses is not retried.
 * A POST that was redirected, and so may have lost its body, gives a 308.
 */
export type Fetch = (url: string, init: RequestInit, expected: number[]) => Promise<Response>;

export interface Connection {
  url: string;
  /** Where the user pointed, in case the endpoint's service description names a URL that does not exist. */
  fallbackUrl: string;
  /** The endpoint takes a query as the body of a POST, but not as a form. */
  directPost: boolean;
  /** A query goes by GET if that makes a URL shorter than this. */
  getBelow: number;
  fetch: Fetch;
}

const REFUSES_POST = [403, 405, 415, 501];
const EXPECTED = [...REFUSES_POST, 400, 413, 414, 431];
const MOST_MOVES = 5;

/** Puts a query in a request, in a way that the endpoint takes. All else is up to Comunica's HTTP actors. */
export class Client {
  private url: string;
  private post: 'form' | 'direct' | 'refused';
  private isGetRefused = false;
  private isMoved = false;

  public constructor(private readonly connection: Connection) {
    this.url = connection.url;
    this.post = connection.directPost ? 'direct' : 'form';
  }

  /** Gives a successful response, or throws. */
  public async send(query: string, signal: AbortSignal, expected: number[] = []): Promise<Response> {
    const { fetch, fallbackUrl } = this.connection;
    const tried = new Set<string>();
    for (let moves = 0; ;) {
      signal.throwIfAborted();
      const { url, post } = this;
      const [target, init] = this.describe(query);
      const response = await fetch(target, { ...init, signal }, [...EXPECTED, ...expected]);
      if (response.ok) {
        return response;
      }
      const { status, headers } = response;
      const isMethod = REFUSES_POST.includes(status) && !headers.has('retry-after') && !expected.includes(status);
      tried.add(init.method ? post : 'get');
      if (status === 308 && init.method && moves++ < MOST_MOVES) {
        [this.url, this.isMoved] = [headers.get('location')!, true];
      } else if (isMethod && init.method && status === 415 && !tried.has('direct')) {
        this.post = 'direct';
      } else if (isMethod && init.method && !tried.has('get')) {
        this.post = 'refused';
      } else if (isMethod && !init.method && post !== 'refused' && !tried.has(post)) {
        this.isGetRefused = true;
      } else if (status === 404 && url !== fallbackUrl && !this.isMoved) {
        this.url = fallbackUrl;
      } else {
        throw new Refusal(status, reasonIn(await response.text(), query));
      }
    }
  }

  private describe(query: string): [string, RequestInit] {
    const form = new URLSearchParams({ query });
    const address = `${this.url}${this.url.includes('?') ? '&' : '?'}${form.toString()}`;
    if (this.post === 'refused' || (!this.isGetRefused && address.length < this.connection.getBelow)) {
      return [address, { headers: new Headers({ accept: ACCEPT }) }];
    }
    const [type, body] = this.post === 'form' ? ['application/x-www-form-urlencoded', form] : ['application/sparql-query', query];
    return [this.url, { method: 'POST', headers: new Headers({ 'accept': ACCEPT, 'content-type': type }), body }];
  }
}
