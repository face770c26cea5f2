import { AsyncIterator } from 'asynciterator';
import { Alarm, type Flow, Pause } from './flow';

/** What RDF/JS streams, Node streams and async iterators have in common. */
export interface Readable<T> {
  read: () => T | null;
  on: (event: 'readable' | 'end' | 'error', listener: (error: unknown) => void) => unknown;
  destroy?: () => unknown;
  done?: boolean;
}

/** Reads a stream as far as the consumer asks, and closes it afterwards. */
export function* readStream<T>(stream: Readable<T>): Flow<T> {
  const alarm = new Alarm();
  const errors: unknown[] = [];
  let ended = false;
  let changed: boolean;
  const onChange = (): void => {
    changed = true;
    alarm.ring();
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
        yield alarm.pause();
      }
    }
    throw errors[0];
  } finally {
    stream.destroy?.();
  }
}

/** A flow as the stream that Comunica expects. It does work only while it is read. */
export class FlowIterator<From, To> extends AsyncIterator<To> {
  private readonly iterator: Iterator<From | Pause>;
  private state: 'idle' | 'running' | 'paused' = 'idle';

  public constructor(flow: Flow<From>, private readonly convert: (item: From) => To, private readonly stop: () => void) {
    super();
    this.iterator = flow[Symbol.iterator]();
    this.readable = true;
  }

  public override read(): To | null {
    if (this.closed || this.state !== 'idle') {
      return null;
    }
    let next: IteratorResult<From | Pause>;
    this.state = 'running';
    try {
      next = this.iterator.next();
    } catch (error: unknown) {
      this.pauseUntil(Promise.resolve(), () => this.destroy(error instanceof Error ? error : new Error(String(error))));
      return null;
    }
    this.state = 'idle';
    if (next.done || this.closed) {
      this.close();
      return null;
    }
    if (next.value instanceof Pause) {
      this.pauseUntil(next.value.until, () => this.readable = true);
      return null;
    }
    return this.convert(next.value);
  }

  public override close(): void {
    super.close();
    this.release();
  }

  protected override _destroy(_cause: Error | undefined, callback: () => void): void {
    this.release();
    callback();
  }

  private pauseUntil(promise: Promise<unknown>, resume: () => void): void {
    this.state = 'paused';
    this.readable = false;
    void promise.then(() => {
      this.state = 'idle';
      resume();
    });
  }

  private release(): void {
    // A generator cannot be closed from inside itself. The read that is running closes it when it returns.
    if (this.state !== 'running') {
      this.iterator.return?.();
    }
    this.stop();
  }
}
