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
  if (['pushdown', 'pattern', 'values', 'adaptive-join'].includes(plan.type)) {
    return plan.wanted === undefined ? { ...plan, isOuterScan: true } : plan;
  }
  const outer = outerChildOf(plan);
  return mapPlans(plan, child => child === outer || plan.type === 'union' ? mark(child) : child);
}

/**
 * Marks the outer scans: the nodes that start the query's pipelines and are read to their end, with no LIMIT to cut them.
 * From their size, a right side can tell whether to look up each row or to read its patterns once.
 * A plan that never waits has no such choice, and is left alone. So is a plan that is evaluated repeatedly.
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
