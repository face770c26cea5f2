import { mapPlans, type Plan } from './plan';

/** Marks each node that may wait for a source, so that chains start on later rows meanwhile. */
export function markWaits(plan: Plan): Plan {
  let waits = ['host', 'remote', 'labels', 'service'].includes(plan.type) || ('way' in plan && plan.way !== 'memory');
  const node = mapPlans(plan, (child) => {
    const marked = markWaits(child);
    waits ||= Boolean(marked.waits);
    return marked;
  });
  return waits ? { ...node, waits } : node;
}
