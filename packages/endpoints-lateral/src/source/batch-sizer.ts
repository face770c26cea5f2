// Adapts the size of a batch to what an endpoint can handle. A batch has one pattern for each left row.

/** A batch is quick if it took less than this fraction of the time after which one failed. A doubled batch should then be in time too. */
const QUICK_FRACTION = 0.25;
/**
 * The credit for a batch that is not quick, where a quick one earns 1. It is above zero because no batch is quick after an immediate
 * failure, which may come from a limit on size, but also from a passing fault.
 */
const SLOW_CREDIT = 1 / 16;

/** Halves the batch size after a failure, whatever the server said, and doubles it again after enough successes. */
export class BatchSizer {
  private current: number;
  private hasSucceeded = false;
  private hasFailed = false;
  /** The shortest time after which a batch failed, in milliseconds. */
  private fastestFailure = Number.POSITIVE_INFINITY;
  /** The credit that successes have earned at this size, and how much it takes to double the size. Each halving doubles the latter. */
  private credit = 0;
  private creditToGrow = 1;

  public constructor(private readonly maxSize: number) {
    this.current = maxSize;
  }

  /** True while there have been failures but no success. A single pattern is then sent, to tell whether smaller batches help at all. */
  public get isTestingSingle(): boolean {
    return this.hasFailed && !this.hasSucceeded;
  }

  public get size(): number {
    return this.isTestingSingle ? 1 : this.current;
  }

  /** Records a response. `answered` is less than `asked` if the server's row limit cut the results short. */
  public succeeded(asked: number, answered: number, milliseconds: number): void {
    this.hasSucceeded = true;
    if (answered < asked) {
      this.current = Math.min(this.current, 2 * answered);
    } else if (asked >= this.current) {
      this.credit += milliseconds < QUICK_FRACTION * this.fastestFailure ? 1 : SLOW_CREDIT;
      if (this.credit >= this.creditToGrow) {
        [this.current, this.credit] = [Math.min(this.maxSize, 2 * this.current), 0];
      }
    }
  }

  /** Records a failure. Batches of the same size that were in flight together halve the size only once. */
  public failed(asked: number, milliseconds: number): void {
    const half = Math.ceil(asked / 2);
    this.hasFailed = true;
    if (half < this.current) {
      this.current = half;
      this.fastestFailure = Math.min(this.fastestFailure, milliseconds);
      this.credit = 0;
      this.creditToGrow *= 2;
    }
  }
}
