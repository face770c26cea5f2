// Asks a source in memory for its own fast path for a triple pattern.
import type { Plan } from '../../planner/plan/nodes';
import type { CompiledPattern } from '../../sources/source';
import type { BuildContext } from '../context';

/** The fast path of a plan, if that is a triple pattern on one source, which has one for it. */
export function compilePattern(plan: Plan, { catalog: { dataset }, execution }: BuildContext): CompiledPattern | undefined {
  return plan.type === 'pattern' && plan.route.sources.length === 1 && !dataset.from ?
    dataset.sources[plan.route.sources[0]].reader?.compile?.(plan.pattern, execution.slots, execution.timeSlice) :
    undefined;
}
