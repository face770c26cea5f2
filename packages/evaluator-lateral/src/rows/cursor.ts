import { type PausableIterable, Pause } from './pausable';
import type { TimeSlice } from './time-slice';

/**
 * Maps and filters a flow. A generator would do, but cursors are in the inner loops of every query, and there
 * the allocation of a generator for each lookup, and of a result for each item, takes a fifth of the time.
 */
export abstract class Cursor<From, To> {
  public done = false;
  public value!: To | Pause;
  private readonly items: Iterator<From | Pause>;

  public constructor(iterable: PausableIterable<From>, private readonly timeSlice: TimeSlice) {
    this.items = iterable[Symbol.iterator]();
  }

  public [Symbol.iterator](): Iterator<To | Pause> {
    return this as Iterator<To | Pause>;
  }

  public next(): this {
    let value: To | Pause | undefined;
    try {
      while (value === undefined && !this.done) {
        if (this.timeSlice.isOver()) {
          value = this.timeSlice.pause();
        } else {
          const next = this.items.next();
          this.done = next.done === true;
          value = next.done ? undefined : next.value instanceof Pause ? next.value : this.map(next.value);
        }
      }
    } catch (error: unknown) {
      this.return();
      throw error;
    }
    this.value = value!;
    return this;
  }

  public return(): this {
    this.items.return?.();
    this.done = true;
    return this;
  }

  /** Nothing drops the item. */
  protected abstract map(item: From): To | undefined;
}
