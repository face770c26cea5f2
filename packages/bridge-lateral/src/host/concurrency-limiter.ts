// Limits how many lookups are started in the host at the same time.
import { type PausableIterable, Pause, wait, Wakeup } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';

/** Lets at most `limit` iterables wait for their first item at the same time. */
export class ConcurrencyLimiter {
  private readonly queue: (() => void)[] = [];
  private running = 0;

  public constructor(private readonly limit: number) {}

  /** The same items. The iterable is only started when it is its turn. */
  public* throttle<T>(iterable: PausableIterable<T>): PausableIterable<T> {
    const items = iterable[Symbol.iterator]();
    const closed = new Wakeup();
    try {
      for (let next = yield* wait(this.readFirst(items, closed)); !next.done; next = items.next()) {
        yield next.value;
      }
    } finally {
      items.return?.();
      closed.wake();
    }
  }

  /** Waits for a turn and reads the first item. It runs on its own, so the turn ends even if the consumer is not reading. */
  private async readFirst<T>(items: Iterator<T | Pause>, closed: Wakeup): Promise<IteratorResult<T | Pause>> {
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
