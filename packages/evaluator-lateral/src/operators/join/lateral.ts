// The LATERAL join, as SEP-0006 defines it.
import type { PlanOf } from '../../planner/plan/nodes';
import type { Stage } from '../../rows/pipeline';
import { type BuildContext, buildOperator } from '../context';

/**
 * Evaluates the right side once for each left row, with that row injected:
 *
 *     for each row μ of eval(left):
 *       for each row μ' of eval(inject(right, μ)):
 *         emit merge(μ, μ')
 *
 * The two loops are the pipeline (rows/pipeline.ts), which calls each stage for every row of the stages before it.
 * To inject μ is to call the right side's operator with μ. Its results extend μ, so they are merged already.
 *
 * The fast paths are nodes that the planner puts inside `right`: see cache.ts, ../partition/ and ../copy/.
 */
export function buildLateral({ left, right }: PlanOf<'lateral'>, context: BuildContext): Stage[] {
  const stages = context.build(left, context);
  const evaluateRight = buildOperator(right, context);
  stages.push({ run: evaluateRight, waits: right.waits });
  return stages;
}
