import type { PlanOf } from '../planner/plan';
import type { Stage } from '../rows/chain';
import { type Flow, NOTHING } from '../rows/flow';
import type { Row } from '../rows/row';
import { atomOf, type Outcome } from '../values/outcome';
import { buildFormula, formulaWaits } from './formula';
import type { Site } from './run';

export function buildFilter({ input, condition }: PlanOf<'filter'>, site: Site): Stage[] {
  const stages = input ? site.build(input, site) : [];
  const evaluator = buildFormula(condition, site);
  const { now } = evaluator;
  const { truthOf } = site.run.semantics;

  function isTrue(outcome: Outcome): boolean {
    const truth = truthOf(outcome);
    return typeof truth === 'boolean' ? truth : atomOf(truth) !== undefined;
  }

  function* later(row: Row): Flow<Row> {
    if (isTrue(yield* evaluator.later(row))) {
      yield row;
    }
  }

  stages.push(now ? { run: row => isTrue(now(row)) ? [row] : NOTHING } : { run: later, waits: formulaWaits(condition) });
  return stages;
}
