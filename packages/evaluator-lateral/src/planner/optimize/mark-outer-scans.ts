// Marks the scans whose size forecasts how often the leaves after them will be asked.
import { mapPlans } from '../plan/map-plans';
import type { InjectedScope, Plan } from '../plan/nodes';

/** The child that runs once and feeds the rest of a node, if there is one. */
function outerChildOf(plan: Plan): Plan | undefined {
  if (plan.type === 'nested-loop-join') {
    return plan.steps[0];
  }
  if ('left' in plan) {
    return plan.left;
  }
  return 'input' in plan ? plan.input : undefined;
}

function mark(plan: Plan): Plan {
  if (plan.wanted !== undefined) {
    return plan;
  }
  if (plan.type === 'host' || plan.type === 'pattern' || plan.type === 'values' || plan.type === 'adaptive-join') {
    return { ...plan, isOuterScan: true };
  }
  const outer = outerChildOf(plan);
  return mapPlans(plan, child => child === outer || plan.type === 'union' ? mark(child) : child);
}

/**
 * Marks the outer scans: the nodes that start the query's pipelines and are read to their end, with no LIMIT above them.
 * From their size, a host leaf further on can tell whether to look up each row or to read its pattern once.
 * A plan that never waits has no such leaf, and is left alone. So is a plan that is evaluated repeatedly.
 *
 *     VALUES ?s { :a :b } LATERAL { ?s :name ?n }, on a source that the host reads
 *
 *     lateral(…) [waits]                        lateral(…) [waits]
 *       values(?s)                        →       values(?s) [outer scan]
 *       cache(?s) [waits]                         cache(?s) [waits]
 *         host(?s :name ?n; …) [waits]              host(?s :name ?n; …) [waits]
 */
export function markOuterScans(plan: Plan, { repeated }: InjectedScope): Plan {
  return plan.waits && !repeated ? mark(plan) : plan;
}
