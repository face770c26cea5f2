// The one place that sends a request again: after a rate limit, by another method, or as the user's retry settings say. Comunica's retry
// actor cannot be used for this: it replaces the last response by an error without a status, and does not stop waiting at an abort.
import type { RetrySettings } from './connection';
import { HttpError } from './errors';

/** How often a rate limit is waited out, even if `httpRetryCount` is lower. Batches reach a rate limit sooner than one plain query. */
const RATE_LIMIT_WAITS = 8;
/** After this many waits, a batch is halved, because some servers ask for a wait when a query is too large for them. */
const WAITS_BEFORE_HALVING = 4;
/** How often to retry a single row after a 429 that is no rate limit, if it came too quickly for the query to have run. */
const [QUICK_429_RETRIES, QUICK_429_MILLISECONDS] = [2, 1_000];
/**
 * The bound on all resending, beyond `httpRetryCount`: an endpoint that has failed this many times in a row gets no more requests from the
 * query. That includes the smaller batches and the parts of a query that the callers try. Requests in flight together count once.
 */
export const MAX_FAILURES_IN_A_ROW = 24;
/** The statuses that `httpRetryCount` applies to, in addition to `httpRetryStatusCodes`. */
const TRANSIENT_STATUSES = [429, 503, 504];

/** 1, 2, 4 and then 8 seconds. */
function backOff(failures: number): number {
  return 1_000 * 2 ** Math.min(failures - 1, 3);
}

function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(end, milliseconds);
    function end(): void {
      clearTimeout(timer);
      signal.removeEventListener('abort', end);
      resolve();
    }
    signal.addEventListener('abort', end);
  });
}

/** A request that was refused, and that may work at once by another method or at another address. */
export class Rerouted {
  public constructor(public readonly refusal: HttpError) {}
}

export interface Request {
  /** Sends it once. Throws an `HttpError` for any other refusal. */
  send: () => Promise<Response | Rerouted>;
  /** Sends a query that costs the server nothing in the same way, and tells whether that meets a rate limit too. */
  isPingLimited: () => Promise<boolean>;
  /** The caller can ask for less instead, as with a smaller batch. */
  isDivisible: boolean;
  signal: AbortSignal;
}

/** Is told, after a refusal that might have been a rate limit, whether it was one. */
type OnVerdict = (isRateLimit: boolean) => void;

/** All requests to one endpoint share a retrier, so that they all wait when the server tells one of them to. */
export class Retrier {
  private notBefore = 0;
  /** The number of waits in all, and since the last success. Requests that were in flight together count as one wait. */
  private waits = 0;
  private waitsInARow = 0;
  private pinging: Promise<boolean> | undefined;
  private failuresInARow = 0;
  /** What has ended all requests: a rate limit that could not be waited out, or one failure too many. */
  private failure: Error | undefined;

  public constructor(private readonly settings: RetrySettings, private readonly onVerdict: OnVerdict) {}

  /** Sends a request until it succeeds or may not be sent again. */
  public async run(request: Request): Promise<Response> {
    const { count, statusCodes, delay, delayLimit } = this.settings;
    for (let retries = 0, retryAt = 0; ;) {
      await this.waitUntil(retryAt, request.signal);
      const [waits, failures, start] = [this.waits, this.failuresInARow, Date.now()];
      const outcome = await request.send().catch((error: Error) => ({ error }));
      if (!(outcome instanceof Rerouted || 'error' in outcome)) {
        this.waitsInARow = this.failuresInARow = 0;
        return outcome;
      }
      const error = outcome instanceof Rerouted ? outcome.refusal : outcome.error;
      if (!request.signal.aborted && failures === this.failuresInARow && ++this.failuresInARow > count + MAX_FAILURES_IN_A_ROW) {
        this.failure ??= error;
      }
      if (outcome instanceof Rerouted) {
        continue;
      }
      if (!(error instanceof HttpError)) {
        throw error;
      }
      const isQuick429 = error.status === 429 && !request.isDivisible && Date.now() - start < QUICK_429_MILLISECONDS;
      if (await this.isRateLimit(error, request)) {
        const mayHalve = request.isDivisible && error.retryAfter !== undefined;
        this.noteRateLimit(error, waits === this.waits, mayHalve);
        if (mayHalve && this.waitsInARow > Math.max(count, WAITS_BEFORE_HALVING)) {
          throw error;
        }
      } else if (retries < count && [...TRANSIENT_STATUSES, ...statusCodes].includes(error.status)) {
        [retries, retryAt] = [retries + 1, Date.now() + Math.min(delay, delayLimit)];
      } else if (isQuick429 && retries < count + QUICK_429_RETRIES) {
        [retries, retryAt] = [retries + 1, Date.now() + Math.min(backOff(retries + 1 - count), delayLimit)];
      } else {
        throw error;
      }
    }
  }

  private async waitUntil(retryAt: number, signal: AbortSignal): Promise<void> {
    const remaining = (): number => Math.max(retryAt, this.notBefore) - Date.now();
    while (remaining() > 0 && !signal.aborted && !this.failure) {
      await sleep(remaining(), signal);
    }
    if (this.failure) {
      throw this.failure;
    }
  }

  /** QLever also answers 429 to a query that takes too long. So without Retry-After, it is a rate limit only if a ping gets it too. */
  private async isRateLimit({ mayBeRateLimit, retryAfter }: HttpError, { isPingLimited }: Request): Promise<boolean> {
    if (!mayBeRateLimit) {
      return false;
    }
    const isLimited = retryAfter !== undefined ||
      await (this.pinging ??= isPingLimited().catch(() => false).finally(() => this.pinging = undefined));
    this.onVerdict(isLimited);
    return isLimited;
  }

  /** Sets the time before which no request is sent, and sets `failure` if the wait is too long or there have been too many. */
  private noteRateLimit(refusal: HttpError, isNewWait: boolean, mayHalve: boolean): void {
    const { count, delay, delayLimit } = this.settings;
    const { status, retryAfter } = refusal;
    this.waits += Number(isNewWait);
    this.waitsInARow += Number(isNewWait);
    // A server that says "0 seconds" and then refuses again must not use up all retries at once.
    const minimumWait = retryAfter === undefined ? Math.max(delay, backOff(this.waitsInARow)) : backOff(this.waitsInARow) / 4;
    this.notBefore = Math.max(this.notBefore, Date.now() + Math.max(retryAfter ?? 0, Math.min(minimumWait, delayLimit)));
    if ((retryAfter ?? 0) > delayLimit) {
      const seconds = Math.ceil(retryAfter! / 1_000);
      this.failure = new HttpError(status, `it asks for a wait of ${seconds} s, and httpRetryDelayLimit is ${delayLimit} ms`);
    } else if (!mayHalve && this.waitsInARow > Math.max(count, RATE_LIMIT_WAITS)) {
      const advice = `after ${this.waitsInARow - 1} waits; a higher httpRetryCount allows more`;
      this.failure = new HttpError(status, `${refusal.reason} (${advice})`.trim());
    }
  }
}
