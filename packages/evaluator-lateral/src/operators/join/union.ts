import type { PlanOf } from '../../planner/plan/nodes';
import { flatMap } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { type BuildContext, buildOperator } from '../context';

export function buildUnion({ branches }: PlanOf<'union'>, context: BuildContext): Operator {
  const steps = branches.map(branch => buildOperator(branch, context));
  return row => flatMap(steps, operator => operator(row));
}
