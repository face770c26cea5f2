// The operator for UNION.
import type { PlanOf } from '../../planner/plan/nodes';
import { flatMap } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { type BuildContext, buildOperator } from '../context';

/** Injects the row into each branch in turn, and gives all of their results. */
export function buildUnion({ branches }: PlanOf<'union'>, context: BuildContext): Operator {
  const operators = branches.map(branch => buildOperator(branch, context));
  return row => flatMap(operators, operator => operator(row));
}
