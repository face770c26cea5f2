// Tells the nodes below a LIMIT how many of their rows will be read.
import type { PlanningContext } from '../context';
import { mapPlans } from '../plan/map-plans';
import type { Plan } from '../plan/nodes';

/**
 * @param wanted About how many rows of `plan` will be read, or `undefined` for all.
 * @param isExact No row beyond the wanted ones can be read. Only then may a sort drop the others.
 */
function pushDown(plan: Plan, wanted: number | undefined, isExact: boolean, usesFastPaths: boolean): Plan {
  // The child whose rows this node passes on as they come. The other children may be read to their end.
  let streamed: Plan | undefined;
  let wantedBelow = wanted;
  switch (plan.type) {
    case 'slice':
      streamed = plan.input;
      wantedBelow = plan.length === undefined ? wanted && plan.start + wanted : plan.start + plan.length;
      break;
    case 'project': case 'distinct': case 'bind': case 'graph': case 'copy':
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
  const node = mapPlans(plan, child => child === streamed || plan.type === 'union' ?
    pushDown(child, wantedBelow, staysExact, usesFastPaths) :
    pushDown(child, undefined, false, usesFastPaths));
  if (wanted === undefined) {
    return node;
  }
  return node.type === 'order' && isExact && usesFastPaths ? { ...node, top: wanted } : { ...node, wanted };
}

/**
 * Pushes each LIMIT down. An ORDER BY that the LIMIT cuts becomes a top-k. Other nodes get the number as the hint `wanted`,
 * so that they do not work far ahead of what will be read.
 *
 *     SELECT ?s ?n { ?s :n ?n } ORDER BY ?n OFFSET 1 LIMIT 2
 *
 *     slice(offset 1, limit 2)           slice(offset 1, limit 2)
 *       project(?s ?n)             →       project(?s ?n) [wanted 3]
 *         order(?n)                          order(top 3 by ?n)
 *           pattern(?s :n ?n)                  pattern(?s :n ?n)
 */
export function pushDownLimits(plan: Plan, { wanted, usesFastPaths }: PlanningContext): Plan {
  return pushDown(plan, wanted, false, usesFastPaths);
}
