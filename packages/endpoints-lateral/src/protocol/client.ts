// A client for the SPARQL protocol, which finds the HTTP method and the address at which an endpoint accepts a query.
import type { ServerTraits } from './server-traits';
import type { Connection } from './connection';
import { BUSY_STATUSES, HttpError, mayBeRateLimit } from './errors';
import { ACCEPT, ACCEPT_FOR_FUSEKI } from './results';
import { Rerouted, Retrier } from './retrier';

export interface RequestOptions {
  /** The request has several left rows, and is sent again in halves if it fails. */
  isDivisible?: boolean;
  /** The request only tests what the endpoint can do, so a refusal is an ordinary answer. */
  isProbe?: boolean;
}

/** A GET, a POST of a form, or a POST whose body is the query. */
type Method = 'get' | 'form' | 'direct';

const POSTS: Method[] = ['form', 'direct'];
const METHOD_REFUSED_STATUSES = [403, 405, 415, 501];
/** A query that reads no data. A response that names its variable proves that the query reached the server. */
const PING = 'SELECT ?lateralPing WHERE { BIND(1 AS ?lateralPing) }';

function buildRequest(url: string, query: string, method: Method, accept = ACCEPT): [string, RequestInit] {
  const form = new URLSearchParams({ query });
  if (method === 'get') {
    return [`${url}${url.includes('?') ? '&' : '?'}${form.toString()}`, { headers: new Headers({ accept }) }];
  }
  const [type, body] = method === 'form' ? ['application/x-www-form-urlencoded', form] : ['application/sparql-query', query];
  return [url, { method: 'POST', headers: new Headers({ accept, 'content-type': type }), body }];
}

/**
 * Whether a POST may have lost its query on the way: after a 301 or 302, `fetch` repeats it as a GET without the body. A response without a
 * URL is suspect too, because an HTTP actor that wraps a response drops both `url` and `redirected`.
 */
function mayHaveLostQuery(response: Response): boolean {
  const { ok, headers, redirected, url } = response;
  return (redirected || (ok && !url)) && !(ok && /sparql-results|tab-separated-values/iu.test(headers.get('content-type') ?? '')) &&
    !headers.has('retry-after') && !BUSY_STATUSES.includes(response.status);
}

/** Comunica's rate limiter works on whole hosts. */
function rateLimitTrait(url: string): string {
  return `has a rate limit ${new URL(url).host}`;
}

/** Sends the queries for one endpoint. Logins, proxies, caches, time-outs and redirects are left to Comunica's HTTP actors. */
export class Client {
  /** Where the endpoint redirects a POST, if requests cannot go there directly. */
  public unfollowedMove: string | undefined;
  private url: string;
  private hasMoved = false;
  /** The methods that the endpoint is known to accept, and those that must not be used. */
  private readonly accepted = new Set<Method>();
  private readonly refused = new Set<Method>();
  /** For each address that has redirected a POST: whether the query arrives. */
  private readonly redirects = new Map<string, Promise<boolean>>();
  private readonly retrier: Retrier;

  public constructor(private readonly connection: Connection, private readonly traits: ServerTraits) {
    this.url = connection.url;
    if (connection.urlLimitForGet === Number.POSITIVE_INFINITY) {
      POSTS.forEach(method => this.refused.add(method));
    } else if (connection.directPost) {
      this.refused.add('form');
    }
    this.retrier = new Retrier(connection.retries, isRateLimit =>
      isRateLimit ? traits.set(rateLimitTrait(this.url), true) : this.resetRateLimiter(this.url));
  }

  /** Gives a successful response, or throws. */
  public send(query: string, stop: AbortSignal, { isDivisible = false, isProbe = false }: RequestOptions): Promise<Response> {
    const signal = this.connection.signal ? AbortSignal.any([stop, this.connection.signal]) : stop;
    const refused = new Set<Method>();
    let method: Method;
    return this.retrier.run({
      send: () => {
        method = this.methodFor(query, new Set([...this.refused, ...refused])) ?? this.methodFor(query, this.refused)!;
        return this.sendOnce(query, method, refused, signal, isProbe);
      },
      isPingLimited: async () => {
        const response = await this.fetch(this.url, PING, method, signal, true);
        await response.text();
        return mayBeRateLimit(response);
      },
      isDivisible,
      signal,
    });
  }

  /** @param refused The methods that have failed for this query. They are only remembered as refused if another one then works. */
  private async sendOnce(
    query: string, method: Method, refused: Set<Method>, signal: AbortSignal, isProbe: boolean,
  ): Promise<Response | Rerouted> {
    const { url } = this;
    const response = await this.fetch(url, query, method, signal, isProbe);
    const isLost = method !== 'get' && mayHaveLostQuery(response) && !await this.checkRedirect(url, response.url, method, signal);
    if (response.ok && !isLost) {
      this.accepted.add(method);
      refused.forEach(each => this.refused.add(each));
      this.refused.delete(method);
      return response;
    }
    const refusal = await HttpError.read(response, query);
    if (response.status === 404 && !isLost && !this.hasMoved) {
      this.url = this.connection.fallbackUrl;
    }
    if (url !== this.url) {
      return new Rerouted(refusal);
    }
    if (isLost || (METHOD_REFUSED_STATUSES.includes(response.status) && !refusal.mayBeRateLimit && !this.accepted.has(method))) {
      (method === 'get' || response.status === 415 ? [method] : POSTS).forEach(each => refused.add(each));
      if (this.methodFor(query, new Set([...this.refused, ...refused]))) {
        return new Rerouted(refusal);
      }
    }
    throw refusal;
  }

  /** Comunica's rate limiter takes any failure for a rate limit. This undoes that, unless the host has ever really set one. */
  private resetRateLimiter(url: string): void {
    if (!this.traits.has(rateLimitTrait(url))) {
      this.connection.resetRateLimiter(url);
    }
  }

  private methodFor(query: string, refused: Set<Method>): Method | undefined {
    const { urlLimitForGet } = this.connection;
    const isShort = query.length < urlLimitForGet && buildRequest(this.url, query, 'get')[0].length < urlLimitForGet;
    return (isShort ? ['get' as const, ...POSTS] : [...POSTS, 'get' as const]).find(method => !refused.has(method));
  }

  /**
   * Whether a POST that is redirected from `url` is still answered, as after a 307, or a 303 to its results. If not, requests go
   * straight to `target`, provided that it is an endpoint and that no login would go there. Otherwise they go by GET.
   */
  private checkRedirect(url: string, target: string, method: Method, signal: AbortSignal): Promise<boolean> {
    const answersPing = async (address: string): Promise<boolean> => {
      const response = await this.fetch(address, PING, method, signal, true);
      if (BUSY_STATUSES.includes(response.status)) {
        throw await HttpError.read(response, PING);
      }
      return (await response.text()).includes('lateralPing') && response.ok;
    };
    const check = async (): Promise<boolean> => {
      if (await answersPing(url)) {
        return true;
      }
      if (target && await this.connection.mayAsk(target) && await answersPing(target)) {
        [this.url, this.hasMoved] = [target, true];
      } else {
        this.unfollowedMove = target || undefined;
      }
      return false;
    };
    if (!this.redirects.has(url)) {
      this.redirects.set(url, check());
      this.redirects.get(url)!.catch(() => this.redirects.delete(url));
    }
    return this.redirects.get(url)!;
  }

  /** Sends one request. A failure such as an abort, or a batch that was too large, must not slow later requests. */
  private async fetch(url: string, query: string, method: Method, signal: AbortSignal, isProbe: boolean): Promise<Response> {
    signal.throwIfAborted();
    const [address, init] = buildRequest(url, query, method, this.traits.has(`writes exact TSV ${url}`) ? ACCEPT_FOR_FUSEKI : ACCEPT);
    let isFailure = true;
    try {
      const response = await this.connection.fetch(address, { ...init, signal }, isProbe);
      if (response.ok && response.headers.has('fuseki-request-id')) {
        this.traits.set(`writes exact TSV ${url}`, true);
      }
      isFailure = !response.ok && !mayBeRateLimit(response);
      return response;
    } finally {
      if (isFailure && !isProbe) {
        this.resetRateLimiter(url);
      }
    }
  }
}
