// Operators, and the pipeline that joins a list of stages into one operator by injecting each row of a stage into the next.
import { flatMapConcurrently, type PrefetchWindow } from './flat-map-concurrently';
import { isList, type PausableIterable, Pause } from './pausable';
import type { Row } from './row';
import type { TimeSlice } from './time-slice';

/**
 * A compiled part of the query: a function from an injected row to the result rows, each of which extends the injected row.
 * For example, the operator of `?s :name ?n` maps the row {s: :a} to {s: :a, n: "Ann"}, and the empty row to all matches.
 * A join is therefore a nested loop, which calls the right operator with each left row. See `Pause` in pausable.ts for how one waits.
 *
 * An operator may do work when it is called, up to its first pause. If it then has all its rows, it returns them as an array.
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
  /** Returns the rows that extend one row of the previous stage. */
  run: (row: Row, invocation: Invocation) => PausableIterable<Row>;
  /** Present if the stage only filters. Calling it in place of `run` saves an iterator for each row. */
  predicate?: (row: Row) => boolean;
  /** True if the stage waits for a source. The pipeline then runs it on several rows concurrently. */
  waits?: boolean;
  /** Present if the stage is just this operator, which needs no invocation. A pipeline of only that stage is then the operator itself. */
  operator?: Operator;
}

export function stageOf(operator: Operator): Stage {
  return { run: operator, operator };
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
  private readonly targets: number[];

  /** @param first The index of the stage that the rows of `source` go to. */
  public constructor(
    source: PausableIterable<Row>,
    first: number,
    private readonly stages: Stage[],
    private readonly invocation: Invocation,
    private readonly timeSlice: TimeSlice,
  ) {
    this.open = [source[Symbol.iterator]()];
    this.targets = [first];
  }

  public [Symbol.iterator](): Iterator<Row | Pause> {
    return this as Iterator<Row | Pause>;
  }

  public next(): this {
    const { open, targets } = this;
    try {
      while (open.length > 0) {
        const { done, value } = open[open.length - 1].next();
        if (done) {
          open.pop();
          targets.pop();
          continue;
        }
        // A pause goes straight to the consumer, as does a row that has been through all stages.
        const result = value instanceof Pause ? value : this.pass(value, targets[targets.length - 1]);
        if (result !== undefined || this.timeSlice.isOver()) {
          this.value = result ?? this.timeSlice.pause();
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

  /**
   * Takes a row through the stages from `start` on, for as long as each gives exactly one row at once. Returns the row if it gets through
   * all of them. Otherwise it has been dropped, or a loop has been opened for it.
   */
  private pass(given: Row, start: number): Row | undefined {
    const { stages } = this;
    let row = given;
    for (let target = start; target < stages.length; target++) {
      const { predicate, run } = stages[target];
      if (predicate) {
        if (!predicate(row)) {
          return undefined;
        }
        continue;
      }
      const rows = run(row, this.invocation);
      if (!isList(rows) || rows.length > 1) {
        this.open.push(rows[Symbol.iterator]());
        this.targets.push(target + 1);
        return undefined;
      }
      if (rows.length === 0) {
        return undefined;
      }
      row = rows[0];
    }
    return row;
  }
}

/** Runs stages that do not wait on some rows. No loop is made for as long as there is only one row, as is common in a right side. */
function runStages(source: PausableIterable<Row>, stages: Stage[], invocation: Invocation, timeSlice: TimeSlice): PausableIterable<Row> {
  let rows = source;
  for (let target = 0; target < stages.length; target++) {
    if (!isList(rows) || rows.length > 1) {
      return new NestedLoopIterator(rows, target, stages, invocation, timeSlice);
    }
    if (rows.length === 0) {
      break;
    }
    rows = stages[target].run(rows[0], invocation);
  }
  return rows;
}

/** Runs each of some rows through stages. */
export type Continuation = (rows: PausableIterable<Row>, invocation: Invocation) => PausableIterable<Row>;

/** Joins stages into nested loops. Their rows come in that order, even if some stages run concurrently. */
export function buildContinuation(stages: Stage[], timeSlice: TimeSlice, window: PrefetchWindow): Continuation {
  // Each stage that waits is a segment of its own. Consecutive stages that do not wait share one nested loop.
  const segments: Stage[][] = [];
  for (const stage of stages) {
    if (stage.waits || segments.length === 0 || segments.at(-1)![0].waits) {
      segments.push([]);
    }
    segments.at(-1)!.push(stage);
  }
  const concurrently = (rows: PausableIterable<Row>, { run }: Stage, invocation: Invocation): PausableIterable<Row> =>
    flatMapConcurrently(rows, row => run(row, invocation), window);
  return (source, invocation) => {
    let rows = source;
    for (let position = 0; position < segments.length; position++) {
      const segment = segments[position];
      rows = segment[0].waits ? concurrently(rows, segment[0], invocation) : runStages(rows, segment, invocation, timeSlice);
    }
    return rows;
  };
}

/** Joins stages into one operator. */
export function buildPipeline([first, ...rest]: Stage[], timeSlice: TimeSlice, window: PrefetchWindow): Operator {
  if (!first) {
    return row => [row];
  }
  if (rest.length === 0 && first.operator) {
    return first.operator;
  }
  const continuation = buildContinuation(rest, timeSlice, window);
  return (row) => {
    const invocation = { row };
    return continuation(first.run(row, invocation), invocation);
  };
}
