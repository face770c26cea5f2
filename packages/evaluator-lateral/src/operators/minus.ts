import type { PlanOf } from '../planner/plan';
import type { Origin, Stage } from '../rows/chain';
import { type Flow, hasAny } from '../rows/flow';
import type { Row } from '../rows/row';
import { buildStage, type Site } from './run';

export function buildMinus({ left, right }: PlanOf<'minus'>, site: Site): Stage[] {
  const stages = site.build(left, site);
  const matches = buildStage(right, site);
  stages.push({
    waits: matches.waits,
    * run(row: Row, origin: Origin): Flow<Row> {
      if (!(yield* hasAny(matches.run(row, origin)))) {
        yield row;
      }
    },
  });
  return stages;
}
