import type { PlanningContext } from '../context';
import { mapPlans } from '../plan/map-plans';
import type { Plan } from '../plan/nodes';

/** `isExact` tells that no row beyond the wanted ones can be read. */
function walk(plan: Plan, wanted: number | undefined, isExact: boolean, prepared: boolean): Plan {
  let streamed: Plan | undefined;
  let below = wanted;
  switch (plan.type) {
    case 'slice':
      streamed = plan.input;
      below = plan.length === undefined ? wanted && plan.start + wanted : plan.start + plan.length;
      break;
    case 'project': case 'distinct': case 'bind': case 'graph':
      streamed = plan.input;
      break;
    case 'lateral': case 'optional': case 'minus':
      streamed = plan.left;
      break;
    case 'nested-loop-join':
      streamed = plan.steps[0];
      break;
    default:
  }
  const staysExact = plan.type === 'slice' ? plan.length !== undefined : plan.type === 'project' && isExact;
  const node = mapPlans(plan, child =>
    child === streamed || plan.type === 'union' ? walk(child, below, staysExact, prepared) : walk(child, undefined, false, prepared));
  if (wanted === undefined) {
    return node;
  }
  return node.type === 'order' && isExact && prepared ? { ...node, top: wanted } : { ...node, wanted };
}

/** Hands each LIMIT down: to the ORDER BY that it cuts, and to the operators that would otherwise work far ahead of it. */
export function pushDownLimits(plan: Plan, { wanted, prepared }: PlanningContext): Plan {
  return walk(plan, wanted, false, prepared);
}
