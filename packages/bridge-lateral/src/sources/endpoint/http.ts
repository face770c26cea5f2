// Connects the protocol client to Comunica's HTTP bus, and keeps logins with the origins that Comunica would give them to.
import type { Connection } from '@comunica-lateral/endpoints-lateral/lib/protocol/connection';
import type { IActionHttp } from '@comunica/bus-http';
import type { IActionContext } from '@comunica/types';
import { contextKey, KEYS } from '../../context-keys';
import type { Engine } from '../../engine';
import { actorsOn, type AnyActor, type AnyBus, isStockActor, isStockRateLimiter } from '../../stock-actors';
import type { IdentifiedSource } from '../identify-source';

/** Only a GET is cached. So with `httpCache`, a query goes by GET up to the URL length that servers commonly accept. */
const URL_LIMIT_WITH_CACHE = 8_000;
const DEFAULT_DELAY_LIMIT = 300_000;

// With these keys in its context, a request bypasses Comunica's retry actor and its rate limiter.
const SKIP_RETRY = contextKey<boolean>('urn:comunica:actor-http-retry#wrapped');
const SKIP_RATE_LIMITER = contextKey<boolean>('urn:comunica:actor-http-limit-rate#wrapped');

interface HttpActor extends AnyActor {
  /** The Wayback actor has a bus of its own, in front of the one that all others are on. */
  mediatorHttp?: { bus: AnyBus<IActionHttp> };
  handleHttpInvalidateEvent?: (action: { url: string; context: IActionContext }) => void;
}

/** The HTTP actors that a request can reach, each with whether its test passes for that request. */
function httpActors({ mediators }: Engine, action: IActionHttp): { actor: HttpActor; passes: Promise<boolean>; isStock: boolean }[] {
  const { bus } = mediators.mediatorHttp;
  const behind = actorsOn(bus, action).flatMap(({ actor }) => (actor as HttpActor).mediatorHttp?.bus ?? []);
  return [...new Set([bus, ...behind])]
    .flatMap(each => actorsOn(each, action).map(asked => ({ ...asked, isStock: isStockActor(asked.actor) })));
}

function isSameOrigin(a: string, b: string): boolean {
  return URL.canParse(a) && URL.canParse(b) && new URL(a).origin === new URL(b).origin;
}

/** Whether an address is on one of the origins to which a login is restricted, if it is. */
export function mayGetLogin(address: string, loginOrigins: string[] | undefined): boolean {
  return loginOrigins?.some(origin => isSameOrigin(origin, address)) ?? true;
}

/** The context without the logins that can be left out of a request. */
export function withoutLogin(context: IActionContext): IActionContext {
  return context.delete(KEYS.auth).delete(KEYS.includeCredentials);
}

/** Whether the context's `httpProxyHandler` adds a header to a request for an address. */
async function addsHeader(context: IActionContext, url: string): Promise<boolean> {
  const handler = context.get(KEYS.httpProxyHandler);
  const proxied = await handler?.getProxy({ input: url, init: { headers: new Headers() } });
  let count = 0;
  new Headers(proxied?.init?.headers).forEach(() => count++);
  return count > 0;
}

/**
 * Describes what could add a login to a request although the context has none: a custom `fetch`, proxy handler or HTTP actor. It is
 * `undefined` if there is no such thing.
 */
export async function findLoginProvider(engine: Engine, context: IActionContext, url: string): Promise<string | undefined> {
  if (context.get(KEYS.fetch)) {
    return 'your fetch function';
  }
  if (await addsHeader(context, url)) {
    return 'your httpProxyHandler';
  }
  for (const { actor, passes, isStock } of httpActors(engine, { input: url, init: {}, context })) {
    if (!isStock && await passes) {
      return `the actor ${actor.name}`;
    }
  }
  return undefined;
}

/** Rejects as soon as the signal aborts. Comunica's rate limiter would keep the promise pending until its delay is over. */
function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    signal.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** The connection to an endpoint. Requests go over the HTTP bus with the source's context, as those of Comunica's SPARQL source do. */
export function connect(engine: Engine, { context, endpoint }: IdentifiedSource): Connection {
  const { url, fallbackUrl, directPost, urlLimitForGet } = endpoint!;
  const isOwnOrigin = (address: string): boolean => isSameOrigin(address, url) || isSameOrigin(address, fallbackUrl);
  // A query has no side effects, so Comunica may retry a broken response body even if the request was a POST.
  const base = context.set(SKIP_RETRY, true)
    .set(KEYS.httpRetryBodyAllowUnsafe, context.get(KEYS.httpRetryBodyAllowUnsafe) ?? true);
  return {
    url,
    fallbackUrl,
    directPost,
    urlLimitForGet: context.get(KEYS.httpCache) ? Math.max(urlLimitForGet, URL_LIMIT_WITH_CACHE) : urlLimitForGet,
    isCached: Boolean(context.get(KEYS.httpCache)),
    retries: {
      count: context.get(KEYS.httpRetryCount) ?? 0,
      statusCodes: context.get(KEYS.httpRetryStatusCodes) ?? [],
      delay: context.get(KEYS.httpRetryDelayFallback) ?? 0,
      delayLimit: context.get(KEYS.httpRetryDelayLimit) || DEFAULT_DELAY_LIMIT,
    },
    signal: context.get(KEYS.httpAbortSignal),
    fetch(input, init, isProbe): Promise<Response> {
      const requestContext = isOwnOrigin(input) ? base : withoutLogin(base);
      const action = { input, init, context: isProbe ? requestContext.set(SKIP_RATE_LIMITER, true) : requestContext };
      return unlessAborted(engine.mediators.mediatorHttp.mediate(action), init.signal!);
    },
    mayAsk: async address => isOwnOrigin(address) || !await findLoginProvider(engine, context, address),
    // The invalidate bus would do this too, but would also drop cached sources and reset Comunica's count of requests.
    resetRateLimiter: address => httpActors(engine, { input: address, init: {}, context })
      .filter(({ actor }) => isStockRateLimiter(actor))
      .forEach(({ actor }) => actor.handleHttpInvalidateEvent?.({ url: address, context })),
  };
}
