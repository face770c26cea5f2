import type { Connection, Fetch } from '../sources/endpoint/client';
import { isRateLimit, troubleOf } from '../sources/endpoint/refusal';
import { type Context, type Engine, KEYS } from './engine';
import type { Member } from './kinds';

/** As Comunica's source for endpoints chooses. Only a GET is cached, so with a cache it goes up to what servers commonly take. */
const [GET_BELOW, CACHED_GET_BELOW] = [600, 8_000];
/** A query in batches meets a rate limit sooner than a plain one, so it is waited out whatever `httpRetryCount` is. */
const RATE_LIMIT_RETRIES = 8;
const DEFAULT_DELAY_LIMIT = 300_000;

function secondsToWait(headers: Headers, attempt: number): number {
  const header = headers.get('retry-after')?.trim() ?? '';
  const seconds = /^\d+(?:\.\d+)?$/u.test(header) ? Number(header) : (Date.parse(header) - Date.now()) / 1_000;
  return Number.isNaN(seconds) ? Math.min(2 ** (attempt - 1), 8) : Math.max(0, Math.ceil(seconds));
}

/** Comunica's retry actor sleeps through an abort. */
function unlessAborted<T>(promise: Promise<T>, signals: (AbortSignal | null | undefined)[]): Promise<T> {
  const signal = AbortSignal.any(signals.filter(each => each instanceof AbortSignal));
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    signal.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/**
 * Comunica's retry actor turns any failure into one error without its status, and its rate limiter slows all later
 * requests to a host after any failure, such as a refused probe or a batch that took too long.
 * So each response is noted below them, and a failure that is not worth a retry passes them as a success.
 */
function fetchThrough({ mediators }: Engine, context: Context, addresses: string[]): Fetch {
  const send = context.get<typeof fetch>(KEYS.fetch) ?? fetch;
  const retries = context.get<number>(KEYS['http-retry-count']) ?? 0;
  const forced = context.get<number[]>(KEYS['http-retry-status-codes']) ?? [];
  const delayLimit = context.get<number>(KEYS['http-retry-delay-limit']) || DEFAULT_DELAY_LIMIT;
  const retrying = context.set(KEYS['http-retry-count'], Math.max(retries, RATE_LIMIT_RETRIES))
    // A query changes nothing, also if it goes by POST.
    .set(KEYS['http-retry-body-allow-unsafe'], context.get(KEYS['http-retry-body-allow-unsafe']) ?? true);

  return async (input, init, expected) => {
    let failed: Response | Error | undefined;
    let attempt = 0;
    const noting: typeof fetch = async (...request) => {
      failed = undefined;
      let response: Response;
      try {
        response = await send(...request);
      } catch (error: unknown) {
        if (troubleOf(error) !== 'time') {
          throw error;
        }
        failed = error as Error;
        return new Response();
      }
      if (response.redirected && init.method === 'POST') {
        await response.text();
        failed = Response.redirect(response.url, 308);
        return new Response();
      }
      if (response.ok) {
        return response;
      }
      const { status } = response;
      const headers = new Headers(response.headers);
      const body = await response.text().catch(() => '');
      failed = new Response(body || null, { status, headers });
      const seconds = secondsToWait(headers, ++attempt);
      const isLimit = isRateLimit(status, headers, body);
      if (isLimit && 1_000 * seconds > delayLimit) {
        failed = new Response(`it asks for a wait of ${seconds} s, and httpRetryDelayLimit is ${delayLimit} ms`, { status, headers });
      } else if (isLimit) {
        headers.set('retry-after', String(seconds));
        return new Response(null, { status, headers });
      } else if (attempt <= retries && (forced.includes(status) || (status !== 429 && !expected.includes(status)))) {
        return new Response(body || null, { status, headers });
      }
      return new Response();
    };
    // As in a redirect that `fetch` follows, credentials stay with their origin.
    const within = addresses.some(address => new URL(address).origin === new URL(input).origin) ? retrying : retrying.delete(KEYS.auth);
    const signals = [init.signal, context.get<AbortSignal>(KEYS['http-abort-controller'])];
    const request = { input, init, context: within.set(KEYS.fetch, noting) };
    const last = await unlessAborted(mediators.mediatorHttp.mediate(request), signals).catch((error: unknown) => {
      if (!failed || signals.some(signal => signal?.aborted)) {
        throw error;
      }
      return failed;
    });
    const outcome = failed ?? last;
    return 'status' in outcome ? outcome : Promise.reject(outcome);
  };
}

/** Requests go over Comunica's HTTP bus, so its authentication, proxy, cache, timeout and retry settings apply. */
export function connect(engine: Engine, { context, endpoint }: Member): Connection {
  const fetch = fetchThrough(engine, context, [endpoint!.url, endpoint!.fallbackUrl]);
  return { ...endpoint!, getBelow: context.get(KEYS.httpCache) ? CACHED_GET_BELOW : GET_BELOW, fetch };
}
