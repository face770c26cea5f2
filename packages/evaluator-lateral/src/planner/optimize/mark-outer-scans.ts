import { mapPlans } from '../plan/map-plans';
import type { InjectedScope, Plan } from '../plan/nodes';

function walk(plan: Plan): Plan {
  if (plan.wanted !== undefined) {
    return plan;
  }
  if (plan.type === 'host' || plan.type === 'pattern' || plan.type === 'values' || plan.type === 'adaptive-join') {
    return { ...plan, isOuterScan: true };
  }
  const first = plan.type === 'nested-loop-join' ? plan.steps[0] : 'left' in plan ? plan.left : 'input' in plan ? plan.input : undefined;
  return mapPlans(plan, child => child === first || plan.type === 'union' ? walk(child) : child);
}

/** Marks the leaves that start a query's chains and are read to their end. A query in memory needs no such forecast. */
export function markOuterScans(plan: Plan, { repeated }: InjectedScope): Plan {
  return plan.waits && !repeated ? walk(plan) : plan;
}
