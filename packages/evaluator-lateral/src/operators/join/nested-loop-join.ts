// The nested-loop join, in the order that the planner has chosen.
import type { PlanOf } from '../../planner/plan/nodes';
import type { Stage } from '../../rows/pipeline';
import { type BuildContext, buildStage } from '../context';

/**
 * Injects each row of the steps so far into the next step. The pipeline does the looping, so this only lists its stages.
 * Without steps it is the empty group `{}`, which gives the injected row.
 */
export function buildNestedLoopJoin({ steps }: PlanOf<'nested-loop-join'>, context: BuildContext): Stage[] {
  return steps.flatMap((step, position) => position === 0 ? context.build(step, context) : buildStage(step, context));
}
