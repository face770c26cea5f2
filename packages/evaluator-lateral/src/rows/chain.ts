import { type Clock, type Flow, Pause } from './flow';
import { overlap, type Window } from './overlap';
import type { Row } from './row';

/** Evaluates a pattern with a row injected. Each result extends that row. */
export type Step = (row: Row) => Flow<Row>;

/** One evaluation of a chain, and the row that was injected into it. */
export interface Origin {
  row: Row;
}

/** A link of a chain: what it gives for each row of the links before it. */
export interface Stage {
  run: (row: Row, origin: Origin) => Flow<Row>;
  /** Present if it does no more than test a row, which this does without a flow. */
  keeps?: (row: Row) => boolean;
  /** It waits for a source, so several rows should be under way at once. */
  waits?: boolean;
}

/** Nested loops, on a stack of their own so that a long chain needs no deep recursion. It is its own result, like a cursor. */
class Nest {
  public done = false;
  public value!: Row | Pause;
  private readonly open: Iterator<Row | Pause>[];
  /** For each open flow, the stage that its rows go to. */
  private readonly targets = [0];

  public constructor(source: Flow<Row>, private readonly stages: Stage[], private readonly origin: Origin, private readonly clock: Clock) {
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
          open.push(stages[target].run(value as Row, this.origin)[Symbol.iterator]());
          targets.push(target + 1);
        }
        if (this.clock.isDue()) {
          this.value = this.clock.pause();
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
    while (target < stages.length && stages[target].keeps !== undefined) {
      if (!stages[target++].keeps!(row)) {
        return -1;
      }
    }
    return target;
  }
}

export function chain([first, ...rest]: Stage[], clock: Clock, window: Window): Step {
  if (!first) {
    return row => [row];
  }
  // A stage that takes no origin is a step already.
  if (rest.length === 0 && first.run.length < 2) {
    return first.run as Step;
  }
  const runs: Stage[][] = [];
  for (const stage of rest) {
    if (stage.waits || (runs.at(-1)?.[0].waits ?? true)) {
      runs.push([]);
    }
    runs.at(-1)!.push(stage);
  }
  return (row) => {
    const origin = { row };
    let flow = first.run(row, origin);
    for (const run of runs) {
      flow = run[0].waits ? overlap(flow, each => run[0].run(each, origin), window) : new Nest(flow, run, origin, clock);
    }
    return flow;
  };
}
