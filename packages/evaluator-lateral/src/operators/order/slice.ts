// The operator for LIMIT and OFFSET.
import type { PlanOf } from '../../planner/plan/nodes';
import { EMPTY, type PausableIterable, Pause } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import { type BuildContext, buildOperator } from '../context';

/** Gives the rows from position `start` up to `end`, and reads no further. `end` must be at least 1. */
export function* sliceRows(rows: PausableIterable<Row>, start: number, end: number): PausableIterable<Row> {
  let seen = 0;
  for (const result of rows) {
    if (result instanceof Pause || ++seen > start) {
      yield result;
    }
    if (seen === end) {
      return;
    }
  }
}

/** Skips `start` rows and gives the next `length`. It counts for each injected row, so in a right side a LIMIT is per left row. */
export function buildSlice({ input, start, length }: PlanOf<'slice'>, context: BuildContext): Operator {
  const end = start + (length ?? Number.POSITIVE_INFINITY);
  const operator = buildOperator(input, context);
  return row => length === 0 ? EMPTY : sliceRows(operator(row), start, end);
}
