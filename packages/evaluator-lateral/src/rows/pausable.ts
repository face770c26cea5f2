// Operators are synchronous generators, so a row from memory costs no promise. One that must wait yields a Pause,
// which every operator above it passes on, until the result stream waits for it and then resumes them all.

export class Pause {
  /** @param until Never rejects: a failure is thrown by the generator that paused, once it is resumed. */
  public constructor(public readonly until: Promise<unknown>) {}
}

/** Items that may have to be waited for. */
export type PausableIterable<T> = Iterable<T | Pause>;

/** One value that may have to be waited for. */
export type Task<T> = Generator<Pause, T, unknown>;

export const EMPTY: readonly never[] = [];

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

/** Waits for a turn of the event loop, in which other rows can catch up. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    (globalThis.setImmediate ?? setTimeout)(() => resolve());
  });
}

export function* flatMap<T, U>(iterable: PausableIterable<T>, expand: (item: T) => PausableIterable<U>): PausableIterable<U> {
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

/** Like {@link collect}, but stops reading and gives `undefined` as soon as there are more than `limit` items. */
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

export function* hasAny<T>(iterable: PausableIterable<T>): Task<boolean> {
  for (const item of iterable) {
    if (!(item instanceof Pause)) {
      return true;
    }
    yield item;
  }
  return false;
}

/** Runs a task by itself, so that several operators can wait for it. Gives a promise only if the task pauses. */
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

/** Lets one waiter sleep until something it depends on has changed. */
export class Wakeup {
  private resolve: (() => void) | undefined;

  public readonly wake = (): void => this.resolve?.();

  public pause(): Pause {
    return new Pause(new Promise<void>((resolve) => {
      this.resolve = resolve;
    }));
  }
}
