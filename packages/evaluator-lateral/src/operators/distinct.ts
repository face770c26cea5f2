import type { PlanOf } from '../planner/plan';
import type { Step } from '../rows/chain';
import { type Flow, Pause } from '../rows/flow';
import { guardedKeyer, type Row, rowKey } from '../rows/row';
import { buildStep, type Site } from './run';

export function buildDistinct({ input, variables }: PlanOf<'distinct'>, site: Site): Step {
  const step = buildStep(input, site);
  const slots = site.run.slots.ofAll(variables);
  return function* (row: Row): Flow<Row> {
    const seen = new Set<string>();
    const keyOf = site.run.hasEndpoints ? guardedKeyer() : rowKey;
    for (const result of step(row)) {
      if (result instanceof Pause || seen.size < seen.add(keyOf(result, slots)).size) {
        yield result;
      }
    }
  };
}
