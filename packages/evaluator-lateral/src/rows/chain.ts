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
  /** It waits for the network, so several rows should be under way at once. */
  remote?: boolean;
}

/** Nested loops, on a stack of their own so that a long chain needs no deep recursion. */
function* nest(source: Flow<Row>, stages: Stage[], origin: Origin, clock: Clock): Flow<Row> {
  const open = [source[Symbol.iterator]()];
  try {
    while (open.length > 0) {
      const next = open[open.length - 1].next();
      if (next.done) {
        open.pop();
      } else if (open.length > stages.length || next.value instanceof Pause) {
        yield next.value;
      } else {
        if (clock.isDue()) {
          yield clock.pause();
        }
        open.push(stages[open.length - 1].run(next.value, origin)[Symbol.iterator]());
      }
    }
  } finally {
    while (open.length > 0) {
      open.pop()!.return?.();
    }
  }
}

export function chain([first, ...rest]: Stage[], clock: Clock, window: Window): Step {
  if (!first) {
    return row => [row];
  }
  const runs: Stage[][] = [];
  for (const stage of rest) {
    if (stage.remote || (runs.at(-1)?.[0].remote ?? true)) {
      runs.push([]);
    }
    runs.at(-1)!.push(stage);
  }
  return (row) => {
    const origin = { row };
    let flow = first.run(row, origin);
    for (const run of runs) {
      flow = run[0].remote ? overlap(flow, each => run[0].run(each, origin), window) : nest(flow, run, origin, clock);
    }
    return flow;
  };
}
