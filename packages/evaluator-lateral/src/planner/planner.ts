import type { Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanningContext } from './context';
import { markOuterScans } from './optimize/mark-outer-scans';
import { markWaitingNodes } from './optimize/mark-waiting-nodes';
import { pushDownLimits } from './optimize/push-down-limits';
import { pushIntoIndexes } from './optimize/push-into-indexes';
import type { InjectedScope, Plan } from './plan/nodes';
import type { PushdownMode } from './plan/placement';
import { assignSources } from './rewrite/assign-sources';
import { liftLabelService } from './rewrite/lift-label-service';
import { normalize } from './rewrite/normalize';
import { pushDownFilters } from './rewrite/push-down-filters';
import { translateToPlan } from './translate/translate-to-plan';

/** Every decision about a pattern is taken in one of these passes. */
export async function makePlan(operation: Operation, scope: InjectedScope, context: PlanningContext, mode: PushdownMode): Promise<Plan> {
  const normal = normalize(operation);
  const labelled = liftLabelService(normal, context);
  const filtered = pushDownFilters(labelled, scope);
  const placed = await assignSources(filtered, scope, context, mode);
  const plan = translateToPlan(placed, scope, context);
  const limited = pushDownLimits(plan, context);
  const ranged = pushIntoIndexes(limited, context);
  const overlapped = markWaitingNodes(ranged);
  return markOuterScans(overlapped, scope);
}
