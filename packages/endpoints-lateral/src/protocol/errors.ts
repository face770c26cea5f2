// The errors for the ways in which an endpoint fails a request, and how a short reason is extracted from an error response.
const MAX_REASON_LENGTH = 300;
/** How Virtuoso, RDF4J and Blazegraph report a bug of their own. */
const SERVER_BUG_MESSAGES = [
  /^Virtuoso \w+ Error (?:SQ|SR087|TR|SP031)/u,
  /^Query evaluation error/u,
  /(?:NullPointer|ClassCast|UnsupportedOperation|IllegalArgument|NotMaterialized)Exception|AssertionError/u,
];

/** These statuses say that a server is busy, slow or out of reach. They say nothing about the query. */
export const BUSY_STATUSES: number[] = [408, 429, 502, 503, 504];

function messageInJson(body: string): string | undefined {
  try {
    const { exception, message, error, detailedMessage } = JSON.parse(body) as Record<string, unknown>;
    return [exception, detailedMessage, message, error].find(each => typeof each === 'string');
  } catch {
    return undefined;
  }
}

/** The message in an error response, without the echoed query, HTML markup and stack trace. */
function reasonIn(body: string, query: string): string {
  const text = (messageInJson(body) ?? body).replaceAll('\r\n', '\n').replaceAll(query, '')
    .replace(/^SPARQL-QUERY: queryStr=|SPARQL query:[^]*/u, '');
  const plain = /^\s*<(?:!doctype|html)/iu.test(text) ? text.replaceAll(/<(head|style)\b[^]*?<\/\1>|<[^>]*>/giu, ' ') : text;
  const lines = plain.split('\n').filter(line => !/^\s+(?:at |\.\.\. \d)/u.test(line));
  // Java wraps an exception in others, and the innermost one has the cause.
  const cause = lines.findLast(line => /^(?:Caused by: )?[\w.$]+(?:Exception|Error)\b/u.test(line));
  return (cause?.replace(/^(?:Caused by: )?(?:[\w.$]+Exception: (?=[\w.$]+(?:Exception|Error)\b))*/u, '') ?? lines.join(' '))
    .replaceAll(/\s+/gu, ' ').trim().slice(0, MAX_REASON_LENGTH);
}

/** Retry-After in milliseconds. It is a number of seconds or a date. */
function parseRetryAfter(headers: Headers): number | undefined {
  const header = headers.get('retry-after')?.trim() ?? '';
  const milliseconds = /^\d+(?:\.\d+)?$/u.test(header) ? 1_000 * Number(header) : Date.parse(header) - Date.now();
  return Number.isNaN(milliseconds) ? undefined : Math.max(0, milliseconds);
}

/** Whether a response may ask for the same request again later. DBpedia does that with a 405. */
export function mayBeRateLimit({ status, headers }: Response): boolean {
  return status === 429 || ((status === 503 || status === 405) && parseRetryAfter(headers) !== undefined);
}

/** The endpoint answered, but with an error. */
export class HttpError extends Error {
  /** @param retryAfter In milliseconds. */
  public constructor(
    public readonly status: number,
    public readonly reason: string,
    public readonly mayBeRateLimit = false,
    public readonly retryAfter?: number,
  ) {
    super(`it answered HTTP ${status}${reason ? `: ${reason}` : ''}`);
  }

  public static async read(response: Response, query: string): Promise<HttpError> {
    const reason = reasonIn(await response.text().catch(() => ''), query);
    return new HttpError(response.status, reason, mayBeRateLimit(response), parseRetryAfter(response.headers));
  }
}

/** The results began, but did not reach their end. This is how a time-out looks once the server has sent its status. */
export class IncompleteResultsError extends Error {}

/** The response ended normally, but is not a complete results document. */
export class UnfinishedResponseError extends IncompleteResultsError {
  public constructor() {
    super('its response has no results, or ended in the middle of them');
  }
}

/** The error that the user sees. It names the endpoint, and has what went wrong as its `cause`. */
export class EndpointError extends Error {}

/** The endpoint cut a result short at its row limit, and the rest could not be fetched. */
export class RowLimitError extends Error {
  public constructor(public readonly rows: number, advice = 'Raise its row limit, or ask for less with LIMIT') {
    super(`it cut a result short after ${rows} rows. ${advice}`);
  }
}

/**
 * Whether a server failed on a legal query because of a bug of its own, so that sending the query in parts may work. Only known messages
 * count: after a mere time-out, the parts would put far more load on the server.
 */
export function isServerBug(error: unknown): boolean {
  return error instanceof UnfinishedResponseError ||
    (error instanceof HttpError && SERVER_BUG_MESSAGES.some(sign => sign.test(error.reason)));
}
