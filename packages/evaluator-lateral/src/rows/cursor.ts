// A base class for iterators that map and filter items in the inner loops of a query.
import { type PausableIterable, Pause } from './pausable';
import type { TimeSlice } from './time-slice';

/**
 * Maps and filters a pausable iterable. It passes pauses on, and adds one whenever the time slice is over.
 * A generator could do the same, but would allocate itself for each lookup and a result object for each item, which takes a fifth of a
 * query's time. A cursor avoids the result objects by returning itself from `next()`.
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
          if (!next.done) {
            value = next.value instanceof Pause ? next.value : this.map(next.value);
          }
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

  /** Converts an item, or returns `undefined` to drop it. */
  protected abstract map(item: From): To | undefined;
}
