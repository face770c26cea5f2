import { flatMapConcurrently, type PrefetchWindow } from './flat-map-concurrently';
import { type PausableIterable, Pause } from './pausable';
import type { Row } from './row';
import type { TimeSlice } from './time-slice';

/** Evaluates a pattern with a row injected. Each result extends that row. */
export type Operator = (row: Row) => PausableIterable<Row>;

/** One evaluation of a chain, and the row that was injected into it. */
export interface Invocation {
  row: Row;
}

/** A link of a chain: what it gives for each row of the links before it. */
export interface Stage {
  run: (row: Row, invocation: Invocation) => PausableIterable<Row>;
  /** Present if it does no more than test a row, which this does without a flow. */
  predicate?: (row: Row) => boolean;
  /** It waits for a source, so several rows should be under way at once. */
  waits?: boolean;
}

/** Nested loops, on a stack of their own so that a long chain needs no deep recursion. It is its own result, like a cursor. */
class NestedLoopIterator {
  public done = false;
  public value!: Row | Pause;
  private readonly open: Iterator<Row | Pause>[];
  /** For each open flow, the stage that its rows go to. */
  private readonly targets = [0];

  public constructor(source: PausableIterable<Row>, private readonly stages: Stage[], private readonly invocation: Invocation, private readonly timeSlice: TimeSlice) {
    this.open = [source[Symbol.iterator]()];
  }

  public [Symbol.iterator](): Iterator<Row | Pause> {
    return this as Iterator<Row | Pause>;
  }

  public next(): this {
    const { open, targets, stages } = this;
    try {
      while (open.length > 0) {
        const { done, value } = open[open.length - 1].next();
        if (done) {
          open.pop();
          targets.pop();
          continue;
        }
        const target = value instanceof Pause ? stages.length : this.pass(value, targets[targets.length - 1]);
        if (target === stages.length) {
          this.value = value;
          return this;
        }
        if (target >= 0) {
          open.push(stages[target].run(value as Row, this.invocation)[Symbol.iterator]());
          targets.push(target + 1);
        }
        if (this.timeSlice.isOver()) {
          this.value = this.timeSlice.pause();
          return this;
        }
      }
    } catch (error: unknown) {
      this.return();
      throw error;
    }
    return this.return();
  }

  public return(): this {
    while (this.open.length > 0) {
      this.open.pop()!.return?.();
    }
    this.done = true;
    return this;
  }

  /** Takes a row through the tests that start at a stage. Gives the stage after them, or -1 if it fails one. */
  private pass(row: Row, start: number): number {
    const { stages } = this;
    let target = start;
    while (target < stages.length && stages[target].predicate !== undefined) {
      if (!stages[target++].predicate!(row)) {
        return -1;
      }
    }
    return target;
  }
}

export function buildPipeline([first, ...rest]: Stage[], timeSlice: TimeSlice, window: PrefetchWindow): Operator {
  if (!first) {
    return row => [row];
  }
  // A stage that takes no origin is a step already.
  if (rest.length === 0 && first.run.length < 2) {
    return first.run as Operator;
  }
  const runs: Stage[][] = [];
  for (const stage of rest) {
    if (stage.waits || (runs.at(-1)?.[0].waits ?? true)) {
      runs.push([]);
    }
    runs.at(-1)!.push(stage);
  }
  return (row) => {
    const invocation = { row };
    let iterable = first.run(row, invocation);
    for (const run of runs) {
      iterable = run[0].waits ? flatMapConcurrently(iterable, each => run[0].run(each, invocation), window) : new NestedLoopIterator(iterable, run, invocation, timeSlice);
    }
    return iterable;
  };
}
