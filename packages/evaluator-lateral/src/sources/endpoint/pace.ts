/** A batch may grow if it took less than this part of the time after which one was cut off. */
const EASY = 0.25;

/** Finds how many questions of one kind an endpoint takes in a request. */
export class Pace {
  private current: number;
  private hasSucceeded = false;
  private hasFailed = false;
  /** The shortest time after which a batch was cut off. */
  private patience = Number.POSITIVE_INFINITY;
  /** How many easy batches there have been in a row, and how many it takes to grow. Each time-out doubles the latter. */
  private easy = 0;
  private caution = 1;

  public constructor(private ceiling: number) {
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
      this.easy = milliseconds < EASY * this.patience ? this.easy + 1 : 0;
      if (this.easy >= this.caution) {
        [this.current, this.easy] = [Math.min(this.ceiling, 2 * this.current), 0];
      }
    }
  }

  public failed(asked: number, trouble: 'size' | 'time', milliseconds: number): void {
    const half = Math.ceil(asked / 2);
    this.hasFailed = true;
    if (trouble === 'size') {
      this.ceiling = Math.min(this.ceiling, half);
    } else if (half < this.current) {
      [this.patience, this.easy, this.caution] = [Math.min(this.patience, milliseconds), 0, 2 * this.caution];
    }
    this.current = Math.min(this.current, half);
  }
}
