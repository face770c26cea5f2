// Operators, and the pipeline that joins a list of stages into one operator by injecting each row of a stage into the next.
import { flatMapConcurrently, type PrefetchWindow } from './flat-map-concurrently';
import { type PausableIterable, Pause } from './pausable';
import type { Row } from './row';
import type { TimeSlice } from './time-slice';

/**
 * A compiled part of the query: a function from an injected row to the result rows, each of which extends the injected row.
 * For example, the operator of `?s :name ?n` maps the row {s: :a} to {s: :a, n: "Ann"}, and the empty row to all matches.
 * A join is therefore a nested loop, which calls the right operator with each left row. See `Pause` in pausable.ts for how one waits.
 */
export type Operator = (row: Row) => PausableIterable<Row>;

/** One run of a pipeline. A stage can use the object as a key for state that lasts one run, such as a hash table. */
export interface Invocation {
  /** The row that was injected into the whole pipeline. */
  row: Row;
}

/**
 * One step of a pipeline. `?s :age ?a FILTER(?a > 17) ?s :name ?n` has three stages, and runs like this:
 *
 *     for (const a of agePattern.run(injected, invocation))
 *       if (filter.predicate(a))
 *         yield* namePattern.run(a, invocation);
 */
export interface Stage {
  /**
   * Returns the rows that extend one row of the previous stage. A function that needs `invocation` must declare it as a plain
   * parameter, without a default, because `buildPipeline` tells from the function's `length` whether to pass one.
   */
  run: (row: Row, invocation: Invocation) => PausableIterable<Row>;
  /** Present if the stage only filters. Calling it in place of `run` saves an iterator for each row. */
  predicate?: (row: Row) => boolean;
  /** True if the stage waits for a source. The pipeline then runs it on several rows concurrently. */
  waits?: boolean;
}

/**
 * Runs stages as nested loops. It keeps the loops on an explicit stack, so that a long pipeline needs no deep recursion. Like a `Cursor`,
 * it returns itself from `next()`, which saves a result object for each row.
 */
class NestedLoopIterator {
  public done = false;
  public value!: Row | Pause;
  /** The loops in progress, the innermost last. */
  private readonly open: Iterator<Row | Pause>[];
  /** For each open loop, the index of the stage that its rows go to. */
  private readonly targets = [0];

  public constructor(
    source: PausableIterable<Row>,
    private readonly stages: Stage[],
    private readonly invocation: Invocation,
    private readonly timeSlice: TimeSlice,
  ) {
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
        // A pause goes straight to the consumer, as does a row that has been through all stages.
        const target = value instanceof Pause ? stages.length : this.applyPredicates(value, targets[targets.length - 1]);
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

  /** Tests a row with the consecutive predicates from stage `start` on. Returns the index of the next stage, or -1 if the row fails. */
  private applyPredicates(row: Row, start: number): number {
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

/** Joins stages into one operator. Its rows come in the order of a nested loop, even if some stages run concurrently. */
export function buildPipeline([first, ...rest]: Stage[], timeSlice: TimeSlice, window: PrefetchWindow): Operator {
  if (!first) {
    return row => [row];
  }
  // A lone stage whose `run` declares no `invocation` parameter is already an operator.
  if (rest.length === 0 && first.run.length < 2) {
    return first.run as Operator;
  }
  // Each stage that waits is a segment of its own. Consecutive stages that do not wait share one nested loop.
  const segments: Stage[][] = [];
  for (const stage of rest) {
    if (stage.waits || segments.length === 0 || segments.at(-1)![0].waits) {
      segments.push([]);
    }
    segments.at(-1)!.push(stage);
  }
  return (row) => {
    const invocation = { row };
    let iterable = first.run(row, invocation);
    for (const segment of segments) {
      iterable = segment[0].waits ?
        flatMapConcurrently(iterable, each => segment[0].run(each, invocation), window) :
        new NestedLoopIterator(iterable, segment, invocation, timeSlice);
    }
    return iterable;
  };
}
