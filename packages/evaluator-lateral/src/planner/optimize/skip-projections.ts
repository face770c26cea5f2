// Marks the sub-selects that need not copy their rows to hide variables.
import type { PlanningContext } from '../context';
import { flattenPlan, mapPlans } from '../plan/map-plans';
import type { Plan } from '../plan/nodes';
import type { PushdownMode } from '../plan/placement';

/** @param isOutermost Only slices and DISTINCT are above the node, so nothing reads a variable that it hides. */
function mark(plan: Plan, isOutermost: boolean, context: PlanningContext): Plan {
  const node = mapPlans(plan, child => mark(child, isOutermost && (plan.type === 'slice' || plan.type === 'distinct'), context));
  const isRenamed = (name: string): boolean => context.nameOf(name) !== name;
  return node.type === 'project' && (isOutermost || node.hidden.every(isRenamed)) ? { ...node, skipsCopy: true } : node;
}

/**
 * A variable that a sub-select hides has been given a name that occurs nowhere else. So the sub-select can work on the injected row
 * itself, and leave its hidden variables in the results. That is not done if the query has a MINUS, which asks whether any variable
 * at all was injected, or if it reads anything but memory, whose rows have no provenance to keep apart.
 *
 *     ?s :knows ?f LATERAL { SELECT ?f ?n { ?f :name ?n ; :age ?a_1 } }    →    project(?f ?n), which does nothing
 */
export function skipProjections(plan: Plan, context: PlanningContext, mode: PushdownMode): Plan {
  const isSafe = context.usesFastPaths && mode === 'query' && !plan.waits && !flattenPlan(plan).some(({ type }) => type === 'minus');
  return isSafe ? mark(plan, true, context) : plan;
}
