import type { Fetch } from '../sources/endpoint/client';
import { type Context, type Engine, KEYS } from './engine';

/**
 * Requests go over Comunica's HTTP bus, so its authentication, proxy, timeout and retry settings apply.
 * Two of its actors get in the way of a client that acts on the status: the retry actor turns any failure into one
 * error without it, and the rate limiter slows all later requests to a host after any failure, such as a refused
 * probe. So the response is noted below them, and one that the client expects passes them as a success.
 */
export function fetchThrough({ mediators }: Engine, context: Context): Fetch {
  const send = context.get<typeof fetch>(KEYS.fetch) ?? fetch;
  const retried = context.get<number[]>(KEYS['http-retry-status-codes']) ?? [];
  return async (input, init, expected) => {
    let failed: Response | undefined;
    const noting: typeof fetch = async (...request) => {
      failed = undefined;
      const response = await send(...request);
      if (response.ok) {
        return response;
      }
      const { status, headers } = response;
      const body = await response.text().catch(() => '') || null;
      failed = new Response(body, { status, headers });
      const masked = expected.includes(status) && !retried.includes(status);
      return new Response(body, { status: masked ? 200 : status, headers });
    };
    try {
      const response = await mediators.mediatorHttp.mediate({ input, init, context: context.set(KEYS.fetch, noting) });
      return failed ?? response;
    } catch (error: unknown) {
      if (!failed) {
        throw error;
      }
      return failed;
    }
  };
}
