// What the protocol client needs from Comunica to reach one endpoint.

/** Comunica's `httpRetryCount`, `httpRetryStatusCodes`, `httpRetryDelayFallback` and `httpRetryDelayLimit`. Delays are in milliseconds. */
export interface RetrySettings {
  count: number;
  statusCodes: number[];
  delay: number;
  delayLimit: number;
}

/** How to reach one endpoint. The bridge's `http.ts` implements it. */
export interface Connection {
  url: string;
  /** The address that the user gave. It is used if the service description names a `url` that does not exist. */
  fallbackUrl: string;
  /** The endpoint takes a query as the body of a POST, but not as a form. */
  directPost: boolean;
  /** A query goes by GET if that makes a URL shorter than this. It is infinite if the user allows only GET. */
  urlLimitForGet: number;
  /** Responses may be cached, so a query should have the same text each time. */
  isCached: boolean;
  retries: RetrySettings;
  /** The user's `httpAbortSignal`. */
  signal: AbortSignal | undefined;
  /**
   * Sends one request over Comunica's HTTP bus, and gives the response whatever its status. A probe bypasses the rate limiter, since its
   * refusal is an ordinary answer.
   */
  fetch: (url: string, init: RequestInit, isProbe: boolean) => Promise<Response>;
  /** Whether an address can be asked without giving a login to an origin that Comunica would not give it to. */
  mayAsk: (url: string) => Promise<boolean>;
  /** Keeps Comunica's rate limiter from slowing later requests, after a failure that was no rate limit. */
  resetRateLimiter: (url: string) => void;
}
