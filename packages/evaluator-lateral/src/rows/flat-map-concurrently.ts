// A nested loop that works on several left rows at once, so that their requests overlap and can be batched.
import { closingInput, isList, type PausableIterable, Pause, Wakeup } from './pausable';
import type { Row } from './row';
import { TimeSlicePause } from './time-slice';

/** Limits how many left rows are in progress at once. */
export interface PrefetchWindow {
  /** The initial limit. It doubles whenever the number of finished left rows reaches it. */
  start: number;
  /** The highest that the limit can get. */
  size: number;
  /** Once the window is full, how many places must be free before more left rows start, so that their requests fill a batch. */
  refill: number;
}

/** How many result rows are read ahead for each left row. */
const MAX_BUFFERED_ROWS = 16;

/** Reads one iterable into a buffer. It waits for a source itself, and then calls `onWake`. */
class Prefetcher<Item> {
  public readonly rows: Item[] = [];
  public done = false;
  public paused = false;
  private readonly iterator: Iterator<Item | Pause>;

  public constructor(iterable: PausableIterable<Item>, private readonly onWake: (prefetcher: Prefetcher<Item>) => void) {
    this.iterator = iterable[Symbol.iterator]();
  }

  /** Reads until the buffer has `limit` rows, or the iterable pauses or ends. If a time slice has ended, it returns that pause. */
  public advance(limit: number): Pause | undefined {
    while (!this.done && !this.paused && this.rows.length < limit) {
      const next = this.iterator.next();
      if (next.done) {
        this.done = true;
      } else if (next.value instanceof TimeSlicePause) {
        return next.value;
      } else if (next.value instanceof Pause) {
        this.paused = true;
        void next.value.until.then(() => {
          this.paused = false;
          this.onWake(this);
        });
      } else {
        this.rows.push(next.value);
      }
    }
    return undefined;
  }

  public close(): void {
    this.iterator.return?.();
  }
}

type Expand<Item> = (row: Item) => PausableIterable<Item>;

/** Yields the same rows in the same order as `flatMap`, but starts on later left rows while an earlier one waits. */
export function flatMapConcurrently<Item extends Row>(
  left: PausableIterable<Item>,
  expand: Expand<Item>,
  window: PrefetchWindow,
): PausableIterable<Item> {
  return closingInput(left, expandInWindow(left, expand, window));
}

function* expandInWindow<Item extends Row>(
  left: PausableIterable<Item>,
  expand: Expand<Item>,
  window: PrefetchWindow,
): PausableIterable<Item> {
  const wakeup = new Wakeup();
  const leftRows = new Prefetcher(left, wakeup.wake);
  // One prefetcher for each left row in progress, in their order. Only the first one's rows may be yielded.
  const active: Prefetcher<Item>[] = [];
  const woken: Prefetcher<Item>[] = [];
  const onWake = (prefetcher: Prefetcher<Item>): void => {
    woken.push(prefetcher);
    wakeup.wake();
  };
  /**
   * Goes on with each left row that can, in turn. One that is only busy keeps its turn, so that the rows after it find the index or
   * the cache entry that it is making.
   */
  function advanceWoken(): Pause | undefined {
    for (; woken.length > 0; woken.shift()) {
      const pause = woken[0].advance(MAX_BUFFERED_ROWS);
      if (pause) {
        return pause;
      }
    }
    return undefined;
  }
  let filling = true;
  let size = Math.min(window.start, window.size);
  let finished = 0;
  try {
    while (active.length > 0 || !leftRows.done) {
      filling ||= active.length <= Math.max(0, size - window.refill);
      let pause = advanceWoken();
      while (!pause && filling && !leftRows.done && !leftRows.paused) {
        pause = leftRows.advance(1);
        const row = leftRows.rows.pop();
        const rows = row && expand(row);
        if (rows && active.length === 0 && isList(rows)) {
          // Nothing waits, as when a right side has switched to a copy.
          for (let position = 0; position < rows.length; position++) {
            yield rows[position];
          }
        } else if (rows) {
          woken.push(active[active.push(new Prefetcher(rows, onWake)) - 1]);
          filling = active.length < size;
          pause = advanceWoken();
        }
      }
      const head = active.at(0);
      pause = (head === woken[0] ? undefined : head?.advance(MAX_BUFFERED_ROWS)) ?? pause;
      if (head?.rows.length) {
        yield* head.rows.splice(0);
      } else if (head?.done) {
        active.shift();
        size = ++finished < size ? size : Math.min(2 * size, window.size);
      } else if (!pause && (head || !leftRows.done)) {
        yield wakeup.pause();
      }
      if (pause) {
        yield pause;
      }
    }
  } finally {
    [leftRows, ...active].forEach(prefetcher => prefetcher.close());
  }
}
