import type { PlanOf } from '../planner/plan';
import type { Stage } from '../rows/chain';
import { type Flow, NOTHING } from '../rows/flow';
import type { Row } from '../rows/row';
import { buildFormula, formulaWaits, isTrue } from './formula';
import type { Site } from './run';

export function buildFilter({ condition }: PlanOf<'filter'>, site: Site): Stage[] {
  const evaluator = buildFormula(condition, site);
  const { now } = evaluator;
  const { semantics } = site.run;
  if (now) {
    const keeps = (row: Row): boolean => isTrue(now(row), semantics);
    return [{ keeps, run: row => keeps(row) ? [row] : NOTHING }];
  }
  return [{
    waits: formulaWaits(condition),
    * run(row: Row): Flow<Row> {
      if (isTrue(yield* evaluator.later(row), semantics)) {
        yield row;
      }
    },
  }];
}
