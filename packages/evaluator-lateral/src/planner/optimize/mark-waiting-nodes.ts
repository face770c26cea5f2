// Marks the nodes of a plan that may wait for a source.
import { mapPlans } from '../plan/map-plans';
import type { Plan } from '../plan/nodes';

/**
 * Marks each leaf that is not read from memory, and each node above one. While one row waits in a marked stage,
 * its pipeline starts on the next rows, so that their requests overlap or share a batch.
 *
 *     VALUES ?s { :a :b } LATERAL { ?s :name ?n }, on a source that the host reads
 *
 *     lateral(…)                        lateral(…) [waits]
 *       values(?s)                →       values(?s)
 *       cache(?s)                         cache(?s) [waits]
 *         host(?s :name ?n; …)              host(?s :name ?n; …) [waits]
 */
export function markWaitingNodes(plan: Plan): Plan {
  let waits = plan.type === 'pushdown' || plan.type === 'service' || ('access' in plan && plan.access !== 'memory');
  const node = mapPlans(plan, (child) => {
    const marked = markWaitingNodes(child);
    waits ||= Boolean(marked.waits);
    return marked;
  });
  return waits ? { ...node, waits } : node;
}
