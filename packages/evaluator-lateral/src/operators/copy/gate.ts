// Holds left rows back while it is decided how to answer them, so that none of them starts a slow request in the meantime.
import { nextTurn } from '../../rows/pausable';
import type { Row } from '../../rows/row';
import type { LookupForecast } from '../../sources/lookup-forecast';

/** The gate stops gathering rows when none has come for this long, or when the first has waited for the longer time. */
const QUIET_MILLISECONDS = 5;
const MAX_MILLISECONDS = 50;
/** The end of a short left side is waited for by turns of the event loop, which are quicker than a timer. */
const QUICK_TURNS = 8;
/** How long the gate waits for the number of rows that it was told to await. */
const MAX_PATIENCE_MILLISECONDS = 1_000;

export class Gate {
  /** Set while the gate is closed. It resolves when the rows may go on. */
  private reopening: Promise<void> | undefined;
  private waiting: Row[] = [];

  /**
   * @param awaited With fewer rows than this, the gate waits longer for more, unless the left side has ended.
   * @param decide Is given the rows that wait, in a list that grows until it returns.
   * @param capacity A pipeline starts no more rows than this while they all wait.
   */
  public constructor(
    private readonly forecast: LookupForecast,
    private readonly awaited: number,
    private readonly decide: (waiting: Row[]) => Promise<void>,
    private readonly capacity: number = Number.POSITIVE_INFINITY,
  ) {}

  public get isClosed(): boolean {
    return this.reopening !== undefined;
  }

  /** Closes the gate if it is open, and makes a row wait. */
  public hold(row: Row): Promise<void> {
    this.waiting.push(row);
    return this.reopening ??= this.gather().then(() => this.decide(this.waiting)).finally(() => {
      [this.waiting, this.reopening] = [[], undefined];
    });
  }

  /** Waits for the left rows that are on their way. */
  private async gather(): Promise<void> {
    const start = performance.now();
    let [count, lastArrival] = [0, start];
    const goesOn = (now: number): boolean => count < this.awaited ?
      now - start < MAX_PATIENCE_MILLISECONDS :
      now - lastArrival < QUIET_MILLISECONDS && now - start < MAX_MILLISECONDS;
    for (let turn = 0, now = start; goesOn(now) && count < this.capacity; turn++) {
      await (turn < QUICK_TURNS ? nextTurn() : new Promise(resolve => setTimeout(resolve, 1)));
      now = performance.now();
      if (this.waiting.length > count) {
        [count, lastArrival] = [this.waiting.length, now];
      } else if (!this.forecast.isScanning) {
        return;
      }
    }
  }
}
