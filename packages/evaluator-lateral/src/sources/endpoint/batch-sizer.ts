// Finds how many questions of one kind an endpoint takes in a request.

/** A batch is quick if it took less than this part of the time after which one failed. A larger one would then be in time too. */
const QUICK = 0.25;
/** A server that failed at once has a limit on size, or had a passing fault. So slower batches count too, but only this much. */
const SLOW_CREDIT = 1 / 16;

/** Halves the batch after a failure, whatever the server said, and doubles it again after enough successes. */
export class BatchSizer {
  private current: number;
  private hasSucceeded = false;
  private hasFailed = false;
  /** The shortest time after which a batch failed. */
  private patience = Number.POSITIVE_INFINITY;
  /** How many quick batches there have been at this size, and how many it takes to grow. Each failure doubles the latter. */
  private credit = 0;
  private caution = 1;

  public constructor(private readonly ceiling: number) {
    this.current = ceiling;
  }

  /** If nothing has worked yet, one question alone tells whether halving can help at all. */
  public get isOnTrial(): boolean {
    return this.hasFailed && !this.hasSucceeded;
  }

  public get size(): number {
    return this.isOnTrial ? 1 : this.current;
  }

  /** @param answered Fewer than `asked` under a row cap. */
  public succeeded(asked: number, answered: number, milliseconds: number): void {
    this.hasSucceeded = true;
    if (answered < asked) {
      this.current = Math.min(this.current, 2 * answered);
    } else if (asked >= this.current) {
      this.credit += milliseconds < QUICK * this.patience ? 1 : SLOW_CREDIT;
      if (this.credit >= this.caution) {
        [this.current, this.credit] = [Math.min(this.ceiling, 2 * this.current), 0];
      }
    }
  }

  public failed(asked: number, milliseconds: number): void {
    const half = Math.ceil(asked / 2);
    this.hasFailed = true;
    if (half < this.current) {
      [this.current, this.patience, this.credit, this.caution] = [half, Math.min(this.patience, milliseconds), 0, 2 * this.caution];
    }
  }
}
