import type { PlanOf } from '../../planner/plan/nodes';
import type { Stage } from '../../rows/pipeline';
import { type BuildContext, buildOperator } from '../context';

/**
 * SEP-0006: for each row of the left side, evaluate the right side with that row injected.
 * The chain is that loop, and each result of a step already extends the row that it was given.
 */
export function buildLateral({ left, right }: PlanOf<'lateral'>, context: BuildContext): Stage[] {
  const stages = context.build(left, context);
  // A chain gives its first stage the injected row, and each later one the rows of those before it.
  stages.push({ run: buildOperator(right, context), waits: right.waits });
  return stages;
}
