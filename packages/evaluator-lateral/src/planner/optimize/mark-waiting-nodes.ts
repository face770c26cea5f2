import { mapPlans } from '../plan/map-plans';
import type { Plan } from '../plan/nodes';

/** Marks each node that may wait for a source, so that chains start on later rows meanwhile. */
export function markWaitingNodes(plan: Plan): Plan {
  let waits = ['host', 'endpoint', 'label-service', 'service'].includes(plan.type) || ('access' in plan && plan.access !== 'memory');
  const node = mapPlans(plan, (child) => {
    const marked = markWaitingNodes(child);
    waits ||= Boolean(marked.waits);
    return marked;
  });
  return waits ? { ...node, waits } : node;
}
