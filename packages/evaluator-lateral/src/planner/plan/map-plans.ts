// Walks over the children of a plan node, whatever its type.
import type { ExpressionPlan, Plan } from './nodes';

/**
 * Replaces each child of a node with what `map` gives for it, in the order in which they run. The plans of EXISTS are children too.
 * The filters of an adaptive join and the probe of a graph node are not.
 */
export function mapPlans(plan: Plan, map: (child: Plan) => Plan): Plan {
  const inExpression = (expressionPlan: ExpressionPlan): ExpressionPlan => expressionPlan.exists.length === 0 ?
    expressionPlan :
    { ...expressionPlan, exists: expressionPlan.exists.map(each => ({ ...each, plan: map(each.plan) })) };
  const inEach = <T extends { expressionPlan?: ExpressionPlan }>(parts: T[]): T[] =>
    parts.map(part => part.expressionPlan ? { ...part, expressionPlan: inExpression(part.expressionPlan) } : part);
  switch (plan.type) {
    case 'nested-loop-join':
      return { ...plan, steps: plan.steps.map(step => map(step)) };
    case 'adaptive-join':
      return { ...plan, operands: plan.operands.map(operand => ({ ...operand, plan: map(operand.plan) })) };
    case 'range-join':
      return { ...plan, input: map(plan.input), residual: plan.residual && map(plan.residual) };
    case 'bind-or-hash-join':
      return { ...plan, input: map(plan.input), whole: map(plan.whole) };
    case 'union':
      return { ...plan, branches: plan.branches.map(branch => map(branch)) };
    case 'lateral': case 'minus':
      return { ...plan, left: map(plan.left), right: map(plan.right) };
    case 'optional':
      return { ...plan, left: map(plan.left), right: map(plan.right), condition: plan.condition && map(plan.condition) };
    case 'filter':
      return { ...plan, condition: inExpression(plan.condition) };
    case 'bind':
      return { ...plan, input: map(plan.input), assignments: inEach(plan.assignments) };
    case 'order':
      return { ...plan, input: map(plan.input), keys: inEach(plan.keys) };
    case 'group':
      return { ...plan, input: map(plan.input), columns: inEach(plan.columns) };
    default:
      return 'input' in plan ? { ...plan, input: map(plan.input) } : plan;
  }
}

/** A node and all nodes below it. */
export function flattenPlan(root: Plan): Plan[] {
  const found = [root];
  for (const plan of found) {
    mapPlans(plan, child => found[found.push(child) - 1]);
  }
  return found;
}
