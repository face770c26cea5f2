// Finds out, when a query with SERVICE fails at an endpoint, whether the endpoint refuses to call that target at all.
import { build, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { HttpError, IncompleteResultsError } from './errors';

const EMPTY = build.DF.namedNode('urn:comunica-lateral:nothing');
const ANY = build.DF.variable('any');
const NO_MATCH: Operation = { type: 'bgp', patterns: [build.pattern(EMPTY, EMPTY, ANY)] };
/** These say that a server is busy, slow or out of reach, and nothing about the query. */
const BUSY = [408, 429, 502, 503, 504];

/** A server that has begun its results cannot say why it stops, so this may stand for any other failure. */
const BREAKDOWN = 'breakdown';

/** How a request failed, without the addresses and numbers that differ between two queries. Nothing if the query is not the cause. */
function signatureOf(error: unknown): string | undefined {
  if (!(error instanceof HttpError)) {
    return error instanceof IncompleteResultsError ? BREAKDOWN : undefined;
  }
  const { status, reason, mayBeRateLimit } = error;
  return BUSY.includes(status) || mayBeRateLimit ? undefined : `${status} ${reason.replaceAll(/https?:\S+|\d+/gu, '').slice(0, 80)}`;
}

/** What one endpoint does with SERVICE, for the length of one query. */
export class ServiceRefusals {
  /** The targets that it refuses to call. */
  public readonly refused: Set<string> = new Set();
  private readonly trials = new Map<string, Promise<string | undefined>>();

  public constructor(private readonly probe: (query: Operation) => Promise<unknown>) {}

  /**
   * Tests whether the endpoint refuses even a call of `target` that asks for nothing, and if so adds it to `refused`.
   * With `failure`, it must refuse that call in the same way. If the two differ, something has looked at what was asked,
   * so the fault is in the call, and the target may be a service inside the server that has no address.
   */
  public async testForRefusal(target: string, failure?: Error): Promise<boolean> {
    const expected = failure && signatureOf(failure);
    if (failure && expected === undefined) {
      return false;
    }
    const refusal = await (this.trials.get(target) ?? this.trials.set(target, this.tryCall(target)).get(target)!);
    if (refusal !== undefined && (!failure || refusal === expected || [refusal, expected].includes(BREAKDOWN))) {
      this.refused.add(target);
    }
    return this.refused.has(target);
  }

  private async tryCall(target: string): Promise<string | undefined> {
    const failureOf = (pattern: Operation): Promise<unknown> =>
      this.probe({ type: 'project', variables: [ANY], input: pattern }).then(() => undefined, (error: unknown) => error);
    const failure = await failureOf({ type: 'service', name: build.DF.namedNode(target), silent: false, input: NO_MATCH });
    const refusal = signatureOf(failure);
    // Some servers refuse with an internal error, but so does one that is broken.
    const mayBeBroken = !(failure instanceof HttpError && failure.status < 500);
    return refusal === undefined || (mayBeBroken && await failureOf(NO_MATCH)) ? undefined : refusal;
  }
}
