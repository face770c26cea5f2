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
  /** It waits for a source, so several rows should be under way at once. */
  waits?: boolean;
}

/** Nested loops, on a stack of their own so that a long chain needs no deep recursion. It is its own result, like a cursor. */
class Nest {
  public done = false;
  public value!: Row | Pause;
  private readonly open: Iterator<Row | Pause>[];

  public constructor(source: Flow<Row>, private readonly stages: Stage[], private readonly origin: Origin, private readonly clock: Clock) {
    this.open = [source[Symbol.iterator]()];
  }

  public [Symbol.iterator](): Iterator<Row | Pause> {
    return this as Iterator<Row | Pause>;
  }

  public next(): this {
    const { open, stages } = this;
    try {
      while (open.length > 0) {
        const next = open[open.length - 1].next();
        if (next.done) {
          open.pop();
        } else if (open.length > stages.length || next.value instanceof Pause) {
          this.value = next.value;
          return this;
        } else {
          open.push(stages[open.length - 1].run(next.value, this.origin)[Symbol.iterator]());
          if (this.clock.isDue()) {
            this.value = this.clock.pause();
            return this;
          }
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
}

export function chain([first, ...rest]: Stage[], clock: Clock, window: Window): Step {
  if (!first) {
    return row => [row];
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
