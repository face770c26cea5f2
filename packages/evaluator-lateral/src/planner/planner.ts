import type { Operation } from '@comunica-lateral/algebra-lateral/internal';
import { markDrivers } from './drivers';
import { pushFilters } from './filters';
import { liftLabels } from './labels';
import { pushLimits } from './limits';
import { normalize } from './normalize';
import { useRanges } from './partitions';
import { type Extent, place } from './placement';
import type { Plan, Scope } from './plan';
import type { Facts } from './planning';
import { translate } from './translate';
import { markWaits } from './waits';

/** Every decision about a pattern is taken in one of these passes. */
export async function makePlan(operation: Operation, scope: Scope, facts: Facts, extent: Extent): Promise<Plan> {
  const normal = normalize(operation);
  const labelled = liftLabels(normal, facts);
  const filtered = pushFilters(labelled, scope);
  const placed = await place(filtered, scope, facts, extent);
  const plan = translate(placed, scope, facts);
  const limited = pushLimits(plan, facts);
  const ranged = useRanges(limited, facts);
  const overlapped = markWaits(ranged);
  return markDrivers(overlapped, scope);
}
