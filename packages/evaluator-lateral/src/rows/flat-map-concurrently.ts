import { type PausableIterable, Pause, Wakeup } from './pausable';
import type { Row } from './row';

export interface PrefetchWindow {
  /** How many rows may be under way at first. That doubles each time that so many have finished. */
  start: number;
  /** How many may ever be under way. */
  size: number;
  /** How many must have finished before more start, so that their requests fill a batch. */
  refill: number;
}

const READ_AHEAD = 16;

/** Reads ahead in one flow while the others wait. */
class Prefetcher {
  public readonly rows: Row[] = [];
  public done = false;
  public paused = false;
  private readonly iterator: Iterator<Row | Pause>;

  public constructor(iterable: PausableIterable<Row>, private readonly onWake: (lane: Prefetcher) => void) {
    this.iterator = iterable[Symbol.iterator]();
  }

  public advance(limit: number): void {
    while (!this.done && !this.paused && this.rows.length < limit) {
      const next = this.iterator.next();
      if (next.done) {
        this.done = true;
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
  }

  public close(): void {
    this.iterator.return?.();
  }
}

/** Gives the same rows in the same order as a nested loop, but starts on later left rows while one waits. */
export function* flatMapConcurrently(left: PausableIterable<Row>, each: (row: Row) => PausableIterable<Row>, window: PrefetchWindow): PausableIterable<Row> {
  const wakeup = new Wakeup();
  const feed = new Prefetcher(left, wakeup.wake);
  const lanes: Prefetcher[] = [];
  const woken: Prefetcher[] = [];
  const onWake = (lane: Prefetcher): void => {
    woken.push(lane);
    wakeup.wake();
  };
  let filling = true;
  let size = Math.min(window.start, window.size);
  let finished = 0;
  try {
    while (lanes.length > 0 || !feed.done) {
      filling ||= lanes.length <= Math.max(0, size - window.refill);
      while (filling && !feed.done && !feed.paused) {
        feed.advance(1);
        const row = feed.rows.pop();
        if (row) {
          woken.push(lanes[lanes.push(new Prefetcher(each(row), onWake)) - 1]);
          filling = lanes.length < size;
        }
      }
      woken.splice(0).forEach(lane => lane.advance(READ_AHEAD));
      const head = lanes.at(0);
      head?.advance(READ_AHEAD);
      if (head?.rows.length) {
        yield* head.rows.splice(0);
      } else if (head?.done) {
        lanes.shift();
        size = ++finished < size ? size : Math.min(2 * size, window.size);
      } else if (head || !feed.done) {
        yield wakeup.pause();
      }
    }
  } finally {
    [feed, ...lanes].forEach(lane => lane.close());
  }
}
