// Finds out, when a query with SERVICE fails at an endpoint, whether the endpoint refuses to call that target at all.
import { build, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { BUSY_STATUSES, HttpError, IncompleteResultsError } from '../protocol/errors';

const UNUSED_IRI = build.DF.namedNode('urn:comunica-lateral:nothing');
const ANY = build.DF.variable('any');
const NO_MATCH: Operation = { type: 'bgp', patterns: [build.pattern(UNUSED_IRI, UNUSED_IRI, ANY)] };

/** The signature of a response that broke off. A server cannot say why once its results have begun, so this matches any signature. */
const BROKEN_OFF = 'breakdown';

/** How a request failed, without the addresses and numbers that differ between queries. `undefined` if the query is not the cause. */
function signatureOf(error: unknown): string | undefined {
  if (!(error instanceof HttpError)) {
    return error instanceof IncompleteResultsError ? BROKEN_OFF : undefined;
  }
  const { status, reason, mayBeRateLimit } = error;
  const isBusy = BUSY_STATUSES.includes(status) || mayBeRateLimit;
  return isBusy ? undefined : `${status} ${reason.replaceAll(/https?:\S+|\d+/gu, '').slice(0, 80)}`;
}

/** Remembers, for one query, which SERVICE targets one endpoint refuses to call. */
export class ServiceRefusals {
  /** The targets that the endpoint refuses to call. */
  public readonly refused: Set<string> = new Set();
  private readonly testCalls = new Map<string, Promise<string | undefined>>();

  public constructor(private readonly probe: (query: Operation) => Promise<unknown>) {}

  /**
   * Tests whether the endpoint refuses even a call of `target` that matches nothing, and if so adds the target to `refused`.
   * If the `failure` of a real query is given, the test call must fail in the same way. Different failures show that something has looked
   * at the call's pattern. The fault is then in that pattern, and the target may be a built-in service with no address.
   */
  public async testForRefusal(target: string, failure?: Error): Promise<boolean> {
    const expected = failure && signatureOf(failure);
    if (failure && expected === undefined) {
      return false;
    }
    const refusal = await (this.testCalls.get(target) ?? this.testCalls.set(target, this.tryCall(target)).get(target)!);
    if (refusal !== undefined && (!failure || refusal === expected || [refusal, expected].includes(BROKEN_OFF))) {
      this.refused.add(target);
    }
    return this.refused.has(target);
  }

  /** Sends the test call. Gives the signature of its refusal, or `undefined` if it was not refused. */
  private async tryCall(target: string): Promise<string | undefined> {
    const failureOf = (pattern: Operation): Promise<unknown> =>
      this.probe({ type: 'project', variables: [ANY], input: pattern }).then(() => undefined, (error: unknown) => error);
    const failure = await failureOf({ type: 'service', name: build.DF.namedNode(target), silent: false, input: NO_MATCH });
    const refusal = signatureOf(failure);
    // Some servers refuse with an internal error, but so does a broken server. The same pattern without SERVICE tells them apart.
    const mayBeBroken = !(failure instanceof HttpError && failure.status < 500);
    return refusal === undefined || (mayBeBroken && await failureOf(NO_MATCH)) ? undefined : refusal;
  }
}
