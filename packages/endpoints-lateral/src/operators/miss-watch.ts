// Watches the left rows for which a whole copy lacks a match. A server may compute a predicate for a given subject and list none of those
// triples, and a check of the first left rows need not meet such a subject.
import { NewValueCounter } from '@comunica-lateral/evaluator-lateral/lib/operators/copy/demand';
import { buildCorrelationKey } from '@comunica-lateral/evaluator-lateral/lib/operators/join/correlation-key';
import { patternsIn } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/copyable';
import type { PlanOf } from '@comunica-lateral/evaluator-lateral/lib/planner/plan/nodes';
import type { CacheKey } from '@comunica-lateral/evaluator-lateral/lib/rows/bounded-cache';
import type { Row, Slots } from '@comunica-lateral/evaluator-lateral/lib/rows/row';
import { RowTerm } from '@comunica-lateral/evaluator-lateral/lib/rows/row-term';
import type { Dataset } from '@comunica-lateral/evaluator-lateral/lib/sources/dataset';
import { constantIn } from '@comunica-lateral/evaluator-lateral/lib/sources/quad-lookup';
import type * as RDF from '@rdfjs/types';

/** The first misses are all checked. After those, one is checked whenever their number has doubled. */
const FIRST_MISSES = 32;

/** A triple pattern that a left row gives a subject or an object. */
interface Lookup {
  subjectSlot: number | undefined;
  predicate: RowTerm | undefined;
  objectSlot: number | undefined;
}

export class MissWatch {
  private readonly lookups: Lookup[];
  private readonly keyOf: (row: Row) => CacheKey;
  private readonly keys = new NewValueCounter();
  private misses = 0;
  private nextChecked = 2 * FIRST_MISSES;
  /** Whether a miss has been answered from the copy without a check of its own. */
  private hasTrusted = false;
  /** The checks that are under way, or the one that has failed. */
  private pending: Promise<void> | undefined;

  /** @param check Tells whether the copy has the results of the sources for a row. If not, it has dropped the copy. */
  public constructor(
    { operation, correlated }: PlanOf<'copy'>,
    slots: Slots,
    private readonly copy: Dataset,
    private readonly check: (row: Row) => Promise<boolean>,
  ) {
    const isInjected = ({ termType, value }: RDF.Term): boolean => termType === 'Variable' && correlated.includes(value);
    const slotOf = (term: RDF.Term): number | undefined => isInjected(term) ? slots.of(term.value) : undefined;
    const patterns = patternsIn(operation).filter(({ subject, object }) => isInjected(subject) || isInjected(object));
    this.lookups = patterns.map(({ subject, predicate, object }) => {
      const constant = constantIn(predicate);
      return { subjectSlot: slotOf(subject), predicate: constant && new RowTerm(constant), objectSlot: slotOf(object) };
    });
    const variables = patterns.flatMap(({ subject, object }) => [subject, object].filter(isInjected).map(({ value }) => value));
    this.keyOf = buildCorrelationKey({ variables, hasMinus: false }, slots);
  }

  /** What a row must wait for before the copy may answer it, if anything. It rejects if earlier rows turn out to have lacked results. */
  public verdictFor(row: Row): Promise<void> | undefined {
    if (!this.isMiss(row)) {
      return undefined;
    }
    if (this.keys.add(this.keyOf(row)) && (++this.misses <= FIRST_MISSES || this.misses === this.nextChecked)) {
      this.nextChecked *= this.misses === this.nextChecked ? 2 : 1;
      this.holdMissesFor(this.check(row));
    }
    this.hasTrusted ||= !this.pending && this.misses > FIRST_MISSES;
    return this.pending;
  }

  private holdMissesFor(agrees: Promise<boolean>): void {
    const pending: Promise<void> = Promise.all([agrees, this.pending]).then(([isSame]) => {
      if (!isSame && this.hasTrusted) {
        throw new Error('The endpoint has matches for a left row that it left out of a copy of its triples, so earlier rows may lack ' +
          'results too. It may compute a predicate from its arguments. Set lateralCopy to never.');
      }
      if (this.pending === pending) {
        this.pending = undefined;
        this.hasTrusted ||= isSame && this.misses > FIRST_MISSES;
      }
    });
    // The rows that wait for it may have been closed.
    pending.catch(() => undefined);
    this.pending = pending;
  }

  private isMiss(row: Row): boolean {
    for (const { subjectSlot, predicate, objectSlot } of this.lookups) {
      const subject = subjectSlot === undefined ? undefined : row[subjectSlot];
      const object = objectSlot === undefined ? undefined : row[objectSlot];
      if (this.copy.size(subject, predicate, object, undefined, 1) === 0) {
        return true;
      }
    }
    return false;
  }
}
