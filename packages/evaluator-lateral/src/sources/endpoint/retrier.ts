// Sends a request again: after a rate limit, and as the user's retry settings say. Comunica's retry actor cannot do that for us,
// since it replaces the last response by an error without a status, and sleeps through an abort.
import type { RetrySettings } from './connection';
import { HttpError } from './errors';

/** A query in batches meets a rate limit sooner than a plain one, so it waits this many times whatever `httpRetryCount` is. */
const RATE_LIMIT_WAITS = 8;
/** After this many waits, a batch is halved: some servers ask to wait when a query is too much for them. */
const WAITS_BEFORE_HALVING = 4;
/** A 429 for a single row that is no rate limit is retried this often, if it came too quickly for the query to have run. */
const [QUICK_429_RETRIES, QUICK_429_MILLISECONDS] = [2, 1_000];
/** The statuses beside `httpRetryStatusCodes` that `httpRetryCount` applies to. */
const TRANSIENT = [429, 503, 504];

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

interface Server {
  /** Sends a query that costs the server nothing. */
  ping: (signal: AbortSignal) => Promise<void>;
  resetRateLimiter: () => void;
}

/** All requests to one endpoint share one of these, so that they all wait when one is told to. */
export class Retrier {
  private notBefore = 0;
  /** The waits so far, and those since a request last succeeded. Requests that were under way together count as one. */
  private waits = 0;
  private waitsInARow = 0;
  private pinging: Promise<boolean> | undefined;
  /** The rate limit that could not be waited out. No more requests are sent after it. */
  private failure: HttpError | undefined;

  public constructor(private readonly settings: RetrySettings, private readonly server: Server) {}

  public async run(send: () => Promise<Response>, isDivisible: boolean, signal: AbortSignal): Promise<Response> {
    const { count, statusCodes, delay, delayLimit } = this.settings;
    for (let retries = 0, retryAt = 0; ;) {
      await this.waitUntil(retryAt, signal);
      const [waits, start] = [this.waits, Date.now()];
      try {
        const response = await send();
        this.waitsInARow = 0;
        return response;
      } catch (error: unknown) {
        if (!(error instanceof HttpError)) {
          throw error;
        }
        const isQuick429 = error.status === 429 && !isDivisible && Date.now() - start < QUICK_429_MILLISECONDS;
        if (await this.isRateLimit(error, signal)) {
          const mayHalve = isDivisible && error.retryAfter !== undefined;
          this.noteRateLimit(error, waits === this.waits, mayHalve);
          if (mayHalve && this.waitsInARow > Math.max(count, WAITS_BEFORE_HALVING)) {
            this.server.resetRateLimiter();
            throw error;
          }
        } else if (retries < count && [...TRANSIENT, ...statusCodes].includes(error.status)) {
          [retries, retryAt] = [retries + 1, Date.now() + Math.min(delay, delayLimit)];
        } else if (isQuick429 && retries < count + QUICK_429_RETRIES) {
          [retries, retryAt] = [retries + 1, Date.now() + Math.min(backOff(retries + 1 - count), delayLimit)];
        } else {
          throw error;
        }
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
  private async isRateLimit({ mayBeRateLimit, retryAfter }: HttpError, signal: AbortSignal): Promise<boolean> {
    if (!mayBeRateLimit || retryAfter !== undefined) {
      return mayBeRateLimit;
    }
    this.pinging ??= this.server.ping(signal).then(() => false, (error: unknown) => error instanceof HttpError && error.mayBeRateLimit)
      .finally(() => this.pinging = undefined);
    const isLimited = await this.pinging;
    if (!isLimited) {
      this.server.resetRateLimiter();
    }
    return isLimited;
  }

  private noteRateLimit(refusal: HttpError, isNewWait: boolean, mayHalve: boolean): void {
    const { count, delay, delayLimit } = this.settings;
    const { status, retryAfter } = refusal;
    this.waits += Number(isNewWait);
    this.waitsInARow += Number(isNewWait);
    // A server that says "0 seconds" and then refuses again must not use up all retries at once.
    const least = retryAfter === undefined ? Math.max(delay, backOff(this.waitsInARow)) : backOff(this.waitsInARow) / 4;
    this.notBefore = Math.max(this.notBefore, Date.now() + Math.max(retryAfter ?? 0, Math.min(least, delayLimit)));
    if ((retryAfter ?? 0) > delayLimit) {
      this.failure = new HttpError(status, `it asks for a wait of ${Math.ceil(retryAfter! / 1_000)} s, and httpRetryDelayLimit is ${delayLimit} ms`);
    } else if (!mayHalve && this.waitsInARow > Math.max(count, RATE_LIMIT_WAITS)) {
      this.failure = new HttpError(status, `${refusal.reason} (after ${this.waitsInARow - 1} waits; a higher httpRetryCount allows more)`.trim());
    }
  }
}
