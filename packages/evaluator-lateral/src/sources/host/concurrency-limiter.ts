import { type PausableIterable, Pause, wait, Wakeup } from '../../rows/pausable';

/** Lets only so many flows wait for their first item at once. */
export class ConcurrencyLimiter {
  private readonly queue: (() => void)[] = [];
  private running = 0;

  public constructor(private readonly limit: number) {}

  public* pass<T>(iterable: PausableIterable<T>): PausableIterable<T> {
    const items = iterable[Symbol.iterator]();
    const closed = new Wakeup();
    try {
      for (let next = yield* wait(this.first(items, closed)); !next.done; next = items.next()) {
        yield next.value;
      }
    } finally {
      items.return?.();
      closed.wake();
    }
  }

  /** This runs by itself, so a place is given back also while nobody reads. */
  private async first<T>(items: Iterator<T | Pause>, closed: Wakeup): Promise<IteratorResult<T | Pause>> {
    if (this.running++ >= this.limit) {
      await new Promise<void>(resolve => this.queue.push(resolve));
    }
    try {
      let next = items.next();
      for (; next.value instanceof Pause; next = items.next()) {
        await Promise.race([next.value.until, closed.pause().until]);
      }
      return next;
    } finally {
      this.running--;
      this.queue.shift()?.();
    }
  }
}
