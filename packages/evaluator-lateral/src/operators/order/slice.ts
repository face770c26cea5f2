import type { PlanOf } from '../../planner/plan/nodes';
import { EMPTY, type PausableIterable, Pause } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import { type BuildContext, buildOperator } from '../context';

export function* sliced(rows: PausableIterable<Row>, start: number, end: number): PausableIterable<Row> {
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

export function buildSlice({ input, start, length }: PlanOf<'slice'>, context: BuildContext): Operator {
  const end = start + (length ?? Number.POSITIVE_INFINITY);
  const operator = buildOperator(input, context);
  return row => length === 0 ? EMPTY : sliced(operator(row), start, end);
}
