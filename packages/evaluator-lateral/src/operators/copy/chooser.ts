// Decides, again and again while a query runs, whether a right side is worth copying.
import type { PlanOf } from '../../planner/plan/nodes';
import type { CacheKey } from '../../rows/bounded-cache';
import type { Row } from '../../rows/row';
import type { BuildContext } from '../context';
import { buildCorrelationKey } from '../join/correlation-key';
import type { Copies, Extent } from './copies';
import { costOfCopiesByKey, costOfLookups, hasBusyKeys, minimumRows } from './costs';
import { type Demand, NewValueCounter } from './demand';

/** The choice is made again when the rows so far, or the time of a lookup, have grown by this factor. */
const GROWTH_FACTOR = 4;
/** A left side that goes on, and cannot tell its size, is taken to have this many times the rows so far. */
const UNKNOWN_GROWTH = 16;
/** A copy with no more than this many solutions for each left row is small. */
const SMALL_COPY = 2;
/** The sources are asked for left rows again if a count takes longer than this. */
const MAX_COUNT_MILLISECONDS = 3_000;

function withinTime<T>(promise: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('counting took too long')), MAX_COUNT_MILLISECONDS);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export class CopyChooser {
  private readonly lookups = new NewValueCounter();
  private readonly keys = new NewValueCounter();
  private readonly lookupOf: (row: Row) => CacheKey;
  /** The setting asks for copies whatever they cost. */
  private readonly isForced: boolean;
  private readonly minimum: number;
  /** All rows so far, including those that a copy for their key has answered. */
  private rows = 0;
  /** When to choose again. It is `undefined` while each new lookup is a reason to. */
  private next: { rows: number; lookupCost: number } | undefined;
  private whole: Extent | undefined;
  /** What is known of the number of solutions in a whole copy. */
  private wholeSize = { atLeast: 0, isExact: false };
  private isFinished = false;
  private readonly notes = { demand: '', counts: '', failure: '' };

  public constructor(private readonly plan: PlanOf<'copy'>, private readonly copies: Copies, private readonly context: BuildContext) {
    const { slots, settings } = context.execution;
    this.lookupOf = buildCorrelationKey({ variables: plan.correlated, hasMinus: false }, slots);
    this.isForced = settings.lateralCopy !== 'auto';
    this.minimum = this.isForced ? 0 : minimumRows(plan.hasOuterLimit);
  }

  /** For `--explain`: what was chosen, and from which numbers. */
  public get note(): string {
    const { hasWhole, dropped, totals: { quads, keys } } = this.copies;
    if (dropped) {
      return `${quads} quads copied, and dropped, as ${dropped}`;
    }
    const choice = hasWhole || keys > 0 ? `${quads} quads copied${hasWhole ? '' : ` for ${keys} ${keys > 1 ? 'keys' : 'key'}`}` : 'not copied';
    const { demand, counts, failure } = this.notes;
    return `${choice}: ${[demand || `${this.rows} left rows came`, counts, failure].filter(Boolean).join(', ')}`;
  }

  /** How many left rows are worth waiting for before a choice. If the choice is final, it should not be made on a trickle. */
  public get awaitedRows(): number {
    return this.plan.computesAtSource && !this.plan.hasOuterLimit ? this.minimum : 0;
  }

  /** Notes that a row goes to the sources. If a source computes its results, a later copy could give 2.0 where that gave 2. */
  public noteLookup(): void {
    if (this.plan.computesAtSource && !this.isFinished) {
      this.notes.failure = 'and values that the source has begun to compute stay with it';
      this.isFinished = true;
    }
  }

  /** Counts a row that a copy answers. */
  public countCopiedRow(): void {
    this.rows++;
  }

  /** Counts a row that has no copy, and tells whether it should wait for a new choice. */
  public isDue(row: Row): boolean {
    this.rows++;
    if (this.isFinished) {
      return false;
    }
    const isNew = this.lookups.add(this.lookupOf(row));
    this.keys.add(this.copies.keyOf(row));
    if (this.next) {
      return this.rows >= this.next.rows || this.copies.costs.lookup >= this.next.lookupCost;
    }
    return isNew && (!this.plan.hasOuterLimit || this.rows >= this.minimum);
  }

  /** Chooses for the rows that wait and those to come, and fetches the copies. If that fails, the sources answer all further rows. */
  public async choose(waiting: Row[]): Promise<void> {
    const { copies, minimum } = this;
    const seen = { rows: this.lookups.rows, lookups: this.lookups.distinct };
    if (seen.rows < minimum || costOfLookups(seen, copies.costs) < costOfLookups({ rows: 0, lookups: minimum }, copies.costs)) {
      return;
    }
    try {
      let rest = waiting;
      while (rest.length > 0 && await this.copyFor(rest)) {
        this.next = undefined;
        rest = copies.hasWhole ? [] : waiting.filter(row => !copies.operatorFor(row));
      }
      if (rest.length > 0 && !this.isForced) {
        this.next = { rows: GROWTH_FACTOR * this.rows, lookupCost: GROWTH_FACTOR * copies.costs.lookup };
      }
      this.isFinished = copies.hasWhole || (this.wholeSize.atLeast > (this.whole?.capacity ?? 0) && this.plan.key.length === 0);
    } catch (error: unknown) {
      this.notes.failure = `and a copy was given up, as ${(error as Error).message}`;
      this.isFinished = true;
    }
  }

  /** The waiting rows, and as many more as the outer scan lets expect. Where it tells nothing, as many may come as have come. */
  private async expectedDemand(waiting: Row[]): Promise<Demand> {
    const growth = this.plan.hasOuterLimit ? 1 : await this.context.execution.forecast.growth(UNKNOWN_GROWTH);
    const further = growth > 1 ? this.rows * (growth - 1) : Math.max(0, this.rows - waiting.length);
    const expected = (valueOf: (row: Row) => CacheKey, { share }: NewValueCounter): number =>
      Math.round(new Set(waiting.map(valueOf)).size + share * further);
    const [lookups, keys] = [expected(this.lookupOf, this.lookups), expected(this.copies.keyOf, this.keys)];
    return { rows: Math.round(waiting.length + further), lookups, keys };
  }

  /** Makes the copy that costs least, if any costs less than lookups. Returns whether it made one. */
  private async copyFor(waiting: Row[]): Promise<boolean> {
    const { copies, isForced, notes, context: { execution: { settings: { lateralCopy } } } } = this;
    const demand = await this.expectedDemand(waiting);
    const { costs } = copies;
    notes.demand = `${demand.rows} left rows were expected with ${demand.lookups} distinct lookups`;

    const byKey = lateralCopy === 'per-key' || (!isForced && hasBusyKeys(demand, costs)) ? copies.extentForKeys(waiting) : undefined;
    // If the right side is hardly larger than the left, copies by key can save little, and counting them would cost more.
    const small = Math.min(SMALL_COPY * demand.rows, costOfLookups(demand, costs) / costs.copiedRow);
    if (byKey && !isForced && await this.copyWhole(small, waiting)) {
      notes.counts = `the right side has ${this.wholeSize.atLeast} matches`;
      return true;
    }
    const keyRows = byKey ? await withinTime(copies.count(byKey, byKey.capacity)) ?? 0 : 0;
    const partitionSize = keyRows / (byKey?.keys!.length ?? 1);
    const lookupsCost = isForced ? Number.POSITIVE_INFINITY : costOfLookups(demand, costs, partitionSize);
    const byKeyCost = byKey && keyRows > 0 && keyRows <= byKey.capacity ?
      costOfCopiesByKey(demand, costs, partitionSize) :
      Number.POSITIVE_INFINITY;

    // One copy is simpler than many, and the number of keys is only a guess. So it is taken even if it costs somewhat more.
    const skipsWhole = lateralCopy === 'per-key' && this.plan.key.length > 0;
    const hasWhole = !skipsWhole && await this.copyWhole(Math.min(lookupsCost, 2 * byKeyCost) / costs.copiedRow, waiting);
    const { atLeast, isExact } = this.wholeSize;
    notes.counts = [
      !skipsWhole && (!hasWhole || (isExact && this.plan.isJoinedAtSource)) && `the right side has ${isExact ? '' : 'at least '}${atLeast} matches`,
      !skipsWhole && !hasWhole && this.whole!.capacity < Math.max(1, atLeast) && `lateralMemory has room for ${this.whole!.capacity}`,
      byKey && `${byKey.keys!.length} of ${demand.keys} keys have ${keyRows > byKey.capacity ? 'at least ' : ''}${keyRows} matches`,
    ].filter(Boolean).join(', ');
    return hasWhole || (byKeyCost < lookupsCost && copies.fetch(byKey!, byKey!.capacity, waiting));
  }

  /** Copies the whole right side if it has at most this many solutions. Returns whether it did. */
  private async copyWhole(affordable: number, waiting: Row[]): Promise<boolean> {
    const { copies } = this;
    const whole = this.whole = { ...copies.wholeExtent(), counts: this.whole?.counts };
    const limit = Math.floor(Math.min(affordable, whole.capacity));
    if (!this.wholeSize.isExact) {
      // A count is not repeated for a limit that is only a little higher.
      if (limit < Math.max(1, (limit < whole.capacity ? 2 : 1) * this.wholeSize.atLeast)) {
        return false;
      }
      const count = await withinTime(copies.count(whole, limit));
      this.wholeSize = { atLeast: count ?? 0, isExact: count !== undefined && count <= limit };
    }
    // A pattern without any match may be one that the source computes from its arguments.
    const { atLeast, isExact } = this.wholeSize;
    if (atLeast > limit || (isExact && atLeast === 0)) {
      return false;
    }
    // A count may be an estimate.
    const readLimit = isExact ? Math.min(GROWTH_FACTOR * limit, whole.capacity) : limit;
    const isCopied = await copies.fetch(whole, readLimit, waiting);
    this.wholeSize = isCopied ? this.wholeSize : { atLeast: readLimit + 1, isExact: false };
    return isCopied;
  }
}
