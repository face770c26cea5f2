// The SPARQL protocol: finds the method and the address at which an endpoint takes a query.
import type { Connection } from './connection';
import { HttpError, mayBeRateLimit } from './errors';
import { ACCEPT } from './results';
import { Retrier } from './retrier';

export interface RequestOptions {
  /** It has several left rows, and is sent again in halves if it fails. */
  isDivisible?: boolean;
  /** It only tests what the endpoint can do, so a refusal is an ordinary answer. */
  isProbe?: boolean;
}

/** A GET, a POST of a form, or a POST whose body is the query. */
type Method = 'get' | 'form' | 'direct';

const POSTS: Method[] = ['form', 'direct'];
const REFUSES_METHOD = [403, 405, 415, 501];
/** Reads no data. Only a server that has received it names its variable. */
const PING = 'SELECT ?lateralPing WHERE { BIND(1 AS ?lateralPing) }';

function describeRequest(url: string, query: string, method: Method): [string, RequestInit] {
  const form = new URLSearchParams({ query });
  if (method === 'get') {
    return [`${url}${url.includes('?') ? '&' : '?'}${form.toString()}`, { headers: new Headers({ accept: ACCEPT }) }];
  }
  const [type, body] = method === 'form' ? ['application/x-www-form-urlencoded', form] : ['application/sparql-query', query];
  return [url, { method: 'POST', headers: new Headers({ 'accept': ACCEPT, 'content-type': type }), body }];
}

/**
 * Whether the response to a POST may be one to a GET without the query, which is what `fetch` makes of a POST after a 301 or 302.
 * An HTTP actor that wraps a response leaves it without its URL, and without the sign that it was redirected.
 */
function mayHaveLostQuery({ ok, headers, redirected, url }: Response): boolean {
  return (redirected || (ok && !url)) && !(ok && /sparql-results/iu.test(headers.get('content-type') ?? '')) && !headers.has('retry-after');
}

/** Puts the queries of one endpoint in requests. Logins, proxies, caches, time-outs and redirects are up to Comunica's HTTP actors. */
export class Client {
  /** Where the endpoint redirects a POST, if requests cannot go there directly. */
  public unfollowedMove: string | undefined;
  private url: string;
  private hasMoved = false;
  /** The methods that the endpoint is known to take, and those that it is known not to. */
  private readonly taken = new Set<Method>();
  private readonly refused = new Set<Method>();
  /** For each address that has redirected a POST: whether the query arrives. */
  private readonly redirects = new Map<string, Promise<boolean>>();
  private readonly retrier: Retrier;

  public constructor(private readonly connection: Connection) {
    this.url = connection.url;
    (connection.getBelow === Number.POSITIVE_INFINITY ? POSTS : POSTS.slice(0, Number(connection.directPost)))
      .forEach(method => this.refused.add(method));
    this.retrier = new Retrier(connection.retries, {
      ping: async signal => void await (await this.negotiate(PING, signal, true)).text(),
      resetRateLimiter: () => connection.resetRateLimiter(this.url),
    });
  }

  /** Gives a successful response, or throws. */
  public send(query: string, stop: AbortSignal, { isDivisible = false, isProbe = false }: RequestOptions): Promise<Response> {
    const signal = this.connection.signal ? AbortSignal.any([stop, this.connection.signal]) : stop;
    return this.retrier.run(() => this.negotiate(query, signal, isProbe), isDivisible, signal);
  }

  /** Tries one method after another. A refusal is only put down to the method if another one then works. */
  private async negotiate(query: string, signal: AbortSignal, isProbe: boolean): Promise<Response> {
    const refused = new Set(this.refused);
    for (let method = this.methodFor(query, refused)!; ;) {
      const { url } = this;
      const response = await this.fetch(url, query, method, signal, isProbe);
      const isLost = method !== 'get' && mayHaveLostQuery(response) && !await this.checkRedirect(url, response.url, method, signal);
      if (response.ok && !isLost) {
        this.taken.add(method);
        refused.forEach(each => this.refused.add(each));
        return response;
      }
      const refusal = await HttpError.read(response, query);
      if (response.status === 404 && !isLost && !this.hasMoved) {
        this.url = this.connection.fallbackUrl;
      }
      if (url !== this.url) {
        continue;
      }
      if (!isLost && (!REFUSES_METHOD.includes(response.status) || refusal.mayBeRateLimit || this.taken.has(method))) {
        throw refusal;
      }
      (method === 'get' || response.status === 415 ? [method] : POSTS).forEach(each => refused.add(each));
      const next = this.methodFor(query, refused);
      if (!next) {
        throw refusal;
      }
      method = next;
    }
  }

  private methodFor(query: string, refused: Set<Method>): Method | undefined {
    const { getBelow } = this.connection;
    const isShort = query.length < getBelow && describeRequest(this.url, query, 'get')[0].length < getBelow;
    return (isShort ? ['get' as const, ...POSTS] : [...POSTS, 'get' as const]).find(method => !refused.has(method));
  }

  /**
   * Whether a POST that is redirected from `url` is still answered, as after a 307, or a 303 to its results. If not, requests go
   * straight to `target`, provided that it is an endpoint and that no login would go there. Otherwise they go by GET.
   */
  private checkRedirect(url: string, target: string, method: Method, signal: AbortSignal): Promise<boolean> {
    const answersPing = async (address: string): Promise<boolean> => {
      const response = await this.fetch(address, PING, method, signal, true);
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

  /** Comunica's rate limiter takes any failure for a sign of a rate limit, also an abort or a batch that was too large. */
  private async fetch(url: string, query: string, method: Method, signal: AbortSignal, isProbe: boolean): Promise<Response> {
    signal.throwIfAborted();
    const [address, init] = describeRequest(url, query, method);
    let isFailure = true;
    try {
      const response = await this.connection.fetch(address, { ...init, signal }, isProbe);
      isFailure = !response.ok && !mayBeRateLimit(response);
      return response;
    } finally {
      if (isFailure && !isProbe) {
        this.connection.resetRateLimiter(url);
      }
    }
  }
}
