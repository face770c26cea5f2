// Moves a top-k or aggregates into the partition index below them.
import { readVariables } from '../analysis/expressions';
import type { PlanningContext } from '../context';
import { mapPlans } from '../plan/map-plans';
import type { ExpressionPlan, Grouping, Plan, PlanOf, TopK } from '../plan/nodes';

/** Whether an index can compute an expression by itself, from these variables alone. */
function readsOnly({ expression, exists }: ExpressionPlan, names: string[], context: PlanningContext): boolean {
  return exists.length === 0 && context.isPureAndSync(expression) && readVariables(expression).every(name => names.includes(name));
}

/** Pushes a top-k down to a partition index, through the nodes that give at least one row for each row that they get. */
function withTopK(plan: Plan, topK: TopK, context: PlanningContext): Plan {
  switch (plan.type) {
    case 'partition-index': {
      // With `aggregation` the node's rows are groups, whose order says nothing about the solutions in them.
      const canRank = !plan.aggregation && topK.keys.every(({ expressionPlan }) => readsOnly(expressionPlan, plan.bound, context));
      return canRank ? { ...plan, topK } : plan;
    }
    case 'optional':
      return { ...plan, left: withTopK(plan.left, topK, context) };
    case 'bind':
      return plan.keepsAll ? { ...plan, input: withTopK(plan.input, topK, context) } : plan;
    default:
      return plan;
  }
}

/** Whether a partition index can compute an aggregate over a range without reading each solution in it. */
function canAggregate(
  { aggregate, expressionPlan }: Grouping['columns'][number],
  { key, output }: PlanOf<'partition-index'>,
  context: PlanningContext,
): boolean {
  return !aggregate.distinct && ['count', 'sum', 'avg', 'min', 'max'].includes(aggregate.aggregator) &&
    context.implementsAggregate(aggregate) && (!expressionPlan || readsOnly(expressionPlan, [...key, ...output], context));
}

/**
 * Lets a partition index answer the top-k or the aggregates above it, so that it need not give all solutions in a range.
 * The `order` node stays, and sorts the few rows that are left. A `group` node is replaced.
 *
 *     SELECT ?t ?u { :log :at ?u FILTER(?u < ?t) } ORDER BY DESC(?u) LIMIT 1, with ?t injected
 *
 *     order(top 1 by DESC(?u))                            order(top 1 by DESC(?u))
 *       partition-index(by binary search ?u < ?t)    →      partition-index(by binary search ?u < ?t, top 1 by DESC(?u))
 *         pattern(:log :at ?u)                                pattern(:log :at ?u)
 */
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
    if (columns.every(column => canAggregate(column, input, context))) {
      return { ...input, aggregation: { keys, columns, wildcardVariables } };
    }
  }
  return node;
}
