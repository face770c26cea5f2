// Converts streams to pausable iterables and back.
import { AsyncIterator } from 'asynciterator';
import { type PausableIterable, Pause, Wakeup } from './pausable';

/** What RDF/JS streams, Node streams and async iterators have in common. */
export interface Readable<T> {
  read: () => T | null;
  on: (event: 'readable' | 'end' | 'error', listener: (error: unknown) => void) => unknown;
  destroy?: () => unknown;
  done?: boolean;
}

/** Reads a stream as far as the consumer asks, and closes it afterwards. */
export function* readStream<T>(stream: Readable<T>): PausableIterable<T> {
  const wakeup = new Wakeup();
  const errors: unknown[] = [];
  let ended = false;
  let changed: boolean;
  const onChange = (): void => {
    changed = true;
    wakeup.wake();
  };
  stream.on('error', (error) => {
    errors.push(error);
    onChange();
  });
  stream.on('end', () => {
    ended = true;
    onChange();
  });
  stream.on('readable', onChange);
  try {
    while (errors.length === 0) {
      changed = false;
      const item = stream.read();
      if (item !== null) {
        yield item;
      } else if (errors.length === 0 && (ended || stream.done)) {
        return;
      } else if (!changed) {
        yield wakeup.pause();
      }
    }
    throw errors[0];
  } finally {
    stream.destroy?.();
  }
}

/**
 * A pausable iterable as the `AsyncIterator` that Comunica expects. This is where pauses are waited for. It works only while it is read.
 */
export class PausableStream<T> extends AsyncIterator<T> {
  private readonly iterator: Iterator<T | Pause>;
  private state: 'idle' | 'running' | 'paused' = 'idle';

  /** @param stop Called when the stream ends or is destroyed, to cancel the work that is still in progress. */
  public constructor(iterable: PausableIterable<T>, private readonly stop: () => void) {
    super();
    this.iterator = iterable[Symbol.iterator]();
    this.readable = true;
  }

  public override read(): T | null {
    if (this.closed || this.state !== 'idle') {
      return null;
    }
    let next: IteratorResult<T | Pause>;
    this.state = 'running';
    try {
      next = this.iterator.next();
    } catch (error: unknown) {
      this.fail(error);
      return null;
    }
    this.state = 'idle';
    if (next.done || this.closed) {
      this.close();
      return null;
    }
    if (next.value instanceof Pause) {
      this.pauseUntil(next.value.until);
      return null;
    }
    return next.value;
  }

  public override close(): void {
    super.close();
    this.release();
  }

  protected override _destroy(_cause: Error | undefined, callback: () => void): void {
    this.release();
    callback();
  }

  private pauseUntil(promise: Promise<unknown>): void {
    this.state = 'paused';
    this.readable = false;
    void promise.then(() => {
      this.state = 'idle';
      this.readable = true;
    });
  }

  /** Destroys the stream in a microtask, because a reader may add its error listener just after its first read. */
  private fail(error: unknown): void {
    this.state = 'paused';
    this.readable = false;
    queueMicrotask(() => this.destroy(error as Error));
  }

  private release(): void {
    // A generator cannot be closed from inside itself. In that case `read()` closes it, once `next()` has returned.
    if (this.state !== 'running') {
      this.iterator.return?.();
    }
    this.stop();
  }
}
