import type { PlanOf } from '../planner/plan';
import type { Step } from '../rows/chain';
import { type Flow, NOTHING, Pause } from '../rows/flow';
import type { Row } from '../rows/row';
import { buildStep, type Site } from './run';

export function* sliced(rows: Flow<Row>, start: number, end: number): Flow<Row> {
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

export function buildSlice({ input, start, length }: PlanOf<'slice'>, site: Site): Step {
  const end = start + (length ?? Number.POSITIVE_INFINITY);
  const step = buildStep(input, site);
  return row => length === 0 ? NOTHING : sliced(step(row), start, end);
}
