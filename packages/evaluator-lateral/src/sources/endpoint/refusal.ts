const REASON_LENGTH = 300;
const TOO_LARGE = /too (?:large|long|big|many|deep|complex)|memory pool|stack ?(?:overflow|size)|exceeds? the/iu;
const TOO_SLOW = /timed? ?out|time limit|out of time|deadline|execution time/iu;
const OWN_FAULTS = [
  /^Virtuoso \w+ Error (?:SQ|SR087|TR|SP031)/u,
  /^Query evaluation error/u,
  /(?:NullPointer|ClassCast|UnsupportedOperation|IllegalArgument|NotMaterialized)Exception|AssertionError/u,
];

export const UNFINISHED = 'its response has no results, or ended in the middle of them';

function inJson(body: string): string | undefined {
  try {
    const { exception, message, error, detailedMessage } = JSON.parse(body) as Record<string, unknown>;
    return [exception, detailedMessage, message, error].find(each => typeof each === 'string');
  } catch {
    return undefined;
  }
}

/** What the body of an error says, without the query that it echoes, its markup and its stack trace. */
export function reasonIn(body: string, query: string): string {
  const text = (inJson(body) ?? body).replaceAll('\r\n', '\n').replaceAll(query, '').replace(/^SPARQL-QUERY: queryStr=|SPARQL query:[^]*/u, '');
  const plain = /^\s*<(?:!doctype|html)/iu.test(text) ? text.replaceAll(/<(head|style)\b[^]*?<\/\1>|<[^>]*>/giu, ' ') : text;
  const lines = plain.split('\n').filter(line => !/^\s+(?:at |\.\.\. \d)/u.test(line));
  // Java wraps an exception in others, and the innermost one has the cause.
  const cause = lines.findLast(line => /^(?:Caused by: )?[\w.$]+(?:Exception|Error)\b/u.test(line));
  return (cause?.replace(/^(?:Caused by: )?(?:[\w.$]+Exception: (?=[\w.$]+(?:Exception|Error)\b))*/u, '') ?? lines.join(' '))
    .replaceAll(/\s+/gu, ' ').trim().slice(0, REASON_LENGTH);
}

/** The endpoint answered, but with an error. */
export class Refusal extends Error {
  public constructor(public readonly status: number, public readonly reason: string) {
    super(`it answered HTTP ${status}${reason ? `: ${reason}` : ''}`);
  }
}

/** The results began, and did not come to their end. That is how a server that has sent its status runs out of time. */
export class Breakdown extends Error {}

export class RowCap extends Error {
  public constructor(rows: number, advice = 'Raise its row limit, or ask for less with LIMIT') {
    super(`it cut a result short after ${rows} rows. ${advice}`);
  }
}

/** Whether a response asks for the same request again later. QLever's 429 may instead mean that the query ran out of time. */
export function isRateLimit(status: number, headers: Headers, body: string): boolean {
  return status === 429 ? !TOO_SLOW.test(inJson(body) ?? (headers.has('retry-after') ? '' : body)) : status === 405 && headers.has('retry-after');
}

/** Why a smaller request might succeed where one has failed. Many servers report their size limits as a plain 400. */
export function troubleOf(error: unknown): 'size' | 'time' | undefined {
  if (!(error instanceof Refusal)) {
    return error instanceof Breakdown || (error instanceof Error && TOO_SLOW.test(error.message)) ? 'time' : undefined;
  }
  const { status, reason } = error;
  if (status === 408 || status === 504 || ([429, 500, 503].includes(status) && TOO_SLOW.test(reason))) {
    return 'time';
  }
  return [400, 413, 414, 431].includes(status) || (status === 500 && TOO_LARGE.test(reason)) ? 'size' : undefined;
}

/** Whether a server has failed on a legal query by a fault of its own, which the parts of that query may not meet. */
export function isServersFault(error: unknown): boolean {
  if (error instanceof Breakdown) {
    return error.message === UNFINISHED;
  }
  return error instanceof Refusal && troubleOf(error) !== 'time' && OWN_FAULTS.some(sign => sign.test(error.reason));
}
