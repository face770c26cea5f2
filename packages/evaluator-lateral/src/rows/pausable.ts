// The iteration model that all operators share: synchronous iterables that yield a `Pause` when they have to wait.

/**
 * A request to wait, which an iterable yields in place of an item.
 *
 * Operators are synchronous iterators, so a row that comes from memory costs no promise. An operator that has to wait, for a response
 * or to let the event loop run, yields a Pause. Every operator above it yields the same Pause in turn. At the top, `PausableStream`
 * (streams.ts) waits for `until` and calls `next()` again, which resumes them all where they stopped.
 *
 * So write `yield* wait(promise)` where you would write `await promise`, and pass on every Pause that you read:
 *
 *     function* keepAllowed(rows: PausableIterable<Row>): PausableIterable<Row> {
 *       const allowed = yield* wait(fetchAllowedRows());
 *       for (const row of rows) {
 *         if (row instanceof Pause || allowed.has(row)) {
 *           yield row;
 *         }
 *       }
 *     }
 *
 * Its consumer sees, for example: Pause, row, row, Pause, row.
 */
export class Pause {
  /** @param until Resolves when the iterable may be read again. It never rejects: the generator throws the error once it is resumed. */
  public constructor(public readonly until: Promise<unknown>) {}
}

/** A sequence of items, with a {@link Pause} wherever the next item has to be waited for. */
export type PausableIterable<T> = Iterable<T | Pause>;

/** The counterpart of a promise: a generator that yields only pauses, and returns one value. Run it with `yield* task`. */
export type Task<T> = Generator<Pause, T, unknown>;

export const EMPTY: readonly never[] = [];

/** Whether an iterable is an array. An array has no pauses, so all its items are ready. */
export function isList<T>(iterable: PausableIterable<T>): iterable is readonly T[] {
  return Array.isArray(iterable);
}

/** The counterpart of `await`: pauses until a promise settles, and returns its value or throws its error. A plain value costs no pause. */
export function* wait<T>(value: T | Promise<T>): Task<T> {
  if (!(value instanceof Promise)) {
    return value;
  }
  let outcome!: { value: T } | { error: unknown };
  yield new Pause(value.then(result => outcome = { value: result }, (error: unknown) => outcome = { error }));
  if ('error' in outcome) {
    throw outcome.error;
  }
  return outcome.value;
}

/** Resolves in the next turn of the event loop, so that I/O and the work on other rows can proceed first. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    (globalThis.setImmediate ?? setTimeout)(() => resolve());
  });
}

class InputCloser<T> implements IterableIterator<T | Pause> {
  public constructor(private readonly input: PausableIterable<unknown>, private readonly output: Iterator<T | Pause>) {}

  public [Symbol.iterator](): this {
    return this;
  }

  public next(): IteratorResult<T | Pause> {
    return this.output.next();
  }

  public return(): IteratorResult<T | Pause> {
    this.output.return?.();
    this.input[Symbol.iterator]().return?.();
    return { done: true, value: undefined };
  }
}

/**
 * Makes a generator close the iterable that it reads, even if it is closed before its first item is asked for. On its own it would not,
 * since none of its code has run by then. But its input may already have a request open: operators start when they are called.
 */
export function closingInput<T>(input: PausableIterable<unknown>, generator: PausableIterable<T>): PausableIterable<T> {
  return isList(input) ? generator : new InputCloser(input, generator[Symbol.iterator]());
}

export function flatMap<T, U>(iterable: PausableIterable<T>, expand: (item: T) => PausableIterable<U>): PausableIterable<U> {
  return closingInput(iterable, expandEach(iterable, expand));
}

function* expandEach<T, U>(iterable: PausableIterable<T>, expand: (item: T) => PausableIterable<U>): PausableIterable<U> {
  for (const item of iterable) {
    if (item instanceof Pause) {
      yield item;
    } else {
      yield* expand(item);
    }
  }
}

export function* collect<T>(iterable: PausableIterable<T>): Task<T[]> {
  return (yield* collectUpTo(iterable, Number.POSITIVE_INFINITY))!;
}

/** The first item, if there is one. No more are read. */
export function* firstOf<T>(iterable: PausableIterable<T>): Task<T | undefined> {
  for (const item of iterable) {
    if (!(item instanceof Pause)) {
      return item;
    }
    yield item;
  }
  return undefined;
}

/** Like {@link collect}, but stops reading and returns `undefined` as soon as there are more than `limit` items. */
export function* collectUpTo<T>(iterable: PausableIterable<T>, limit: number): Task<T[] | undefined> {
  const items: T[] = [];
  for (const item of iterable) {
    if (item instanceof Pause) {
      yield item;
    } else if (items.push(item) > limit) {
      return undefined;
    }
  }
  return items;
}

/**
 * Runs a task apart from any consumer, so that several operators can wait for its result. Returns a promise only if the task pauses. If
 * `signal` is aborted during a pause, its reason is thrown into the task.
 */
export function detach<T>(task: Task<T>, signal: AbortSignal): T | Promise<T> {
  let next = task.next();
  if (next.done) {
    return next.value;
  }
  return (async (): Promise<T> => {
    while (!next.done) {
      await next.value.until;
      next = signal.aborted ? task.throw(signal.reason) : task.next();
    }
    return next.value;
  })();
}

/** Turns callbacks into pauses, for a single waiter: a generator yields `pause()`, and can resume once a callback has called `wake()`. */
export class Wakeup {
  private resolve: (() => void) | undefined;

  public readonly wake = (): void => this.resolve?.();

  public pause(): Pause {
    return new Pause(new Promise<void>((resolve) => {
      this.resolve = resolve;
    }));
  }
}
