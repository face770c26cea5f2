import type { PlanOf } from '../planner/plan';
import type { Step } from '../rows/chain';
import { type Flow, NOTHING, Pause } from '../rows/flow';
import type { Row } from '../rows/row';
import { buildStep, type Site } from './run';

export function buildSlice({ input, start, length }: PlanOf<'slice'>, site: Site): Step {
  const end = start + (length ?? Number.POSITIVE_INFINITY);
  const step = buildStep(input, site);
  return length === 0 ? (): Flow<Row> => NOTHING : function* (row: Row): Flow<Row> {
    let seen = 0;
    for (const result of step(row)) {
      if (result instanceof Pause || ++seen > start) {
        yield result;
      }
      if (seen === end) {
        return;
      }
    }
  };
}
