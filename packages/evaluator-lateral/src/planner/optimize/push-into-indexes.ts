import { readVariables } from '../analysis/expressions';
import type { PlanningContext } from '../context';
import { mapPlans } from '../plan/map-plans';
import type { ExpressionPlan, Plan, PlanOf, TopK } from '../plan/nodes';

function readsOnly({ expression, exists }: ExpressionPlan, names: string[], context: PlanningContext): boolean {
  return exists.length === 0 && context.isPureAndSync(expression) && readVariables(expression).every(name => names.includes(name));
}

/** Hands the top of an ORDER BY down, through the links that give at least one row for each that they get. */
function withTopK(plan: Plan, topK: TopK, context: PlanningContext): Plan {
  switch (plan.type) {
    case 'partition-index':
      // With `totals` its rows are groups, whose order says nothing about the solutions in them.
      return !plan.aggregation && topK.keys.every(({ expressionPlan }) => readsOnly(expressionPlan, plan.bound, context)) ? { ...plan, topK } : plan;
    case 'optional':
      return { ...plan, left: withTopK(plan.left, topK, context) };
    case 'bind':
      return plan.keepsAll ? { ...plan, input: withTopK(plan.input, topK, context) } : plan;
    default:
      return plan;
  }
}

function canTotal({ aggregate, expressionPlan }: PlanOf<'group'>['columns'][number], { key, output }: PlanOf<'partition-index'>, context: PlanningContext): boolean {
  return !aggregate.distinct && ['count', 'sum', 'avg', 'min', 'max'].includes(aggregate.aggregator) && context.implementsAggregate(aggregate) &&
    (!expressionPlan || readsOnly(expressionPlan, [...key, ...output], context));
}

/** Lets a partition answer the ORDER BY with LIMIT, or the aggregates, right above it without reading all of a range. */
export function pushIntoIndexes(plan: Plan, context: PlanningContext): Plan {
  if (!context.comparesByValue || context.hasCustomOrder) {
    return plan;
  }
  const node = mapPlans(plan, child => pushIntoIndexes(child, context));
  if (node.type === 'order' && node.top !== undefined) {
    return { ...node, input: withTopK(node.input, { keys: node.keys, top: node.top }, context) };
  }
  if (node.type === 'group' && node.input.type === 'partition-index' && !node.input.residual) {
    const { input, keys, columns, wildcardVariables } = node;
    return columns.every(column => canTotal(column, input, context)) ? { ...input, aggregation: { keys, columns, wildcardVariables } } : node;
  }
  return node;
}
