// Operators are synchronous generators, so a row from memory costs no promise. One that must wait yields a Pause,
// which every operator above it passes on, until the result stream waits for it and then resumes them all.

export class Pause {
  /** @param until Never rejects: a failure is thrown by the generator that paused, once it is resumed. */
  public constructor(public readonly until: Promise<unknown>) {}
}

/** Items that may have to be waited for. */
export type Flow<T> = Iterable<T | Pause>;

/** One value that may have to be waited for. */
export type Task<T> = Generator<Pause, T, unknown>;

export const NOTHING: readonly never[] = [];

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

export function* flatMap<T, U>(flow: Flow<T>, expand: (item: T) => Flow<U>): Flow<U> {
  for (const item of flow) {
    if (item instanceof Pause) {
      yield item;
    } else {
      yield* expand(item);
    }
  }
}

export function* collect<T>(flow: Flow<T>): Task<T[]> {
  const items: T[] = [];
  for (const item of flow) {
    if (item instanceof Pause) {
      yield item;
    } else {
      items.push(item);
    }
  }
  return items;
}

export function* hasAny<T>(flow: Flow<T>): Task<boolean> {
  for (const item of flow) {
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
export class Alarm {
  private resolve: (() => void) | undefined;

  public readonly ring = (): void => this.resolve?.();

  public pause(): Pause {
    return new Pause(new Promise<void>((resolve) => {
      this.resolve = resolve;
    }));
  }
}

const TICKS_PER_CHECK = 256;
const TURN_MILLISECONDS = 10;

/** Tells long loops when to give the event loop a turn. */
export class Clock {
  private ticks = 0;
  private deadline = performance.now() + TURN_MILLISECONDS;

  public isDue(work = 1): boolean {
    this.ticks += work;
    if (this.ticks < TICKS_PER_CHECK) {
      return false;
    }
    this.ticks = 0;
    return performance.now() > this.deadline;
  }

  public pause(): Pause {
    return new Pause(nextTurn().then(() => this.deadline = performance.now() + TURN_MILLISECONDS));
  }
}
