// Moves a top-k or aggregates into the range join below them.
import type { Expression } from '@comunica-lateral/algebra-lateral/internal';
import { distanceIn } from '../analysis/distance';
import { readVariables } from '../analysis/expressions';
import { inlined } from '../analysis/inlining';
import type { PlanningContext } from '../context';
import { mapPlans } from '../plan/map-plans';
import type { ExpressionPlan, Grouping, Plan, PlanOf, TopK } from '../plan/nodes';

/** Whether an index can compute an expression by itself, from these variables alone. */
function readsOnly({ expression, exists }: ExpressionPlan, isKnown: (name: string) => boolean, context: PlanningContext): boolean {
  return exists.length === 0 && context.isPureAndSync(expression) && readVariables(expression).every(isKnown);
}

/** Rewrites sort keys or aggregates so that they hold below a `bind` node. Gives `undefined` if one of them cannot be. */
function below<T extends { expressionPlan?: ExpressionPlan }>({ assignments, keepsAll }: PlanOf<'bind'>, parts: T[]): T[] | undefined {
  const definitions = assignments.map(({ variable, expressionPlan }) => ({ variable, expression: expressionPlan.expression }));
  const hasExists = assignments.some(({ expressionPlan }) => expressionPlan.exists.length > 0);
  const rewritten = parts.flatMap((part) => {
    const expression: Expression | undefined = part.expressionPlan && inlined(part.expressionPlan.expression, definitions);
    if (!part.expressionPlan || expression === part.expressionPlan.expression) {
      return part;
    }
    return expression && !hasExists ? { ...part, expressionPlan: { ...part.expressionPlan, expression } } : [];
  });
  return keepsAll && rewritten.length === parts.length ? rewritten : undefined;
}

/** @param isLast No operator between the index and the ORDER BY binds a variable that a key could read. */
function rankedBy(plan: PlanOf<'range-join'>, { keys, top }: TopK, isLast: boolean, context: PlanningContext): Plan {
  const isSettled = (name: string): boolean => isLast || plan.bound.includes(name) || plan.injected.includes(name);
  const isOwn = (name: string): boolean => isSettled(name) && (plan.output.includes(name) || plan.key.includes(name));
  const [first, ...others] = keys.map(({ expressionPlan }) => expressionPlan);
  // With `aggregation` the node's rows are groups, whose order says nothing about the solutions in them.
  if (plan.aggregation || !readsOnly(first, isSettled, context) || !others.every(each => readsOnly(each, isOwn, context))) {
    return plan;
  }
  if (readsOnly(first, isOwn, context)) {
    return { ...plan, topK: { keys, top } };
  }
  const distance = distanceIn(first.expression, isOwn, name => !plan.output.includes(name), context);
  return distance ? { ...plan, topK: { keys, top, distance } } : plan;
}

/** Whether an OPTIONAL stands alone in its group, so that it gives the rows of its right side, or else the injected row. */
function isLoneOptional({ left, condition }: PlanOf<'optional'>): boolean {
  return left.type === 'nested-loop-join' && left.steps.length === 0 && !condition;
}

/** Pushes a top-k down to a range join, through the nodes that give at least one row for each row that they get. */
function withTopK(plan: Plan, topK: TopK, isLast: boolean, context: PlanningContext): Plan {
  switch (plan.type) {
    case 'range-join':
      return rankedBy(plan, topK, isLast, context);
    case 'optional':
      // The row that a lone OPTIONAL gives without a match is the only one, so it needs no ranking.
      return isLoneOptional(plan) ?
        { ...plan, right: withTopK(plan.right, topK, isLast, context) } :
        { ...plan, left: withTopK(plan.left, topK, false, context) };
    case 'nested-loop-join':
      // The first rows of all are among the first rows that the last step gives for each row before it.
      return { ...plan, steps: plan.steps.map((step, at) => at === plan.steps.length - 1 ? withTopK(step, topK, isLast, context) : step) };
    case 'bind': {
      const keys = below(plan, topK.keys);
      return keys ? { ...plan, input: withTopK(plan.input, { ...topK, keys }, isLast, context) } : plan;
    }
    default:
      return plan;
  }
}

/** Whether a range join can compute an aggregate over a range without reading each solution in it. */
function canAggregate(
  { aggregate, expressionPlan }: Grouping['columns'][number],
  { key, output }: PlanOf<'range-join'>,
  context: PlanningContext,
): boolean {
  return !aggregate.distinct && ['count', 'sum', 'avg', 'min', 'max'].includes(aggregate.aggregator) &&
    context.implementsAggregate(aggregate) &&
    (!expressionPlan || readsOnly(expressionPlan, name => key.includes(name) || output.includes(name), context));
}

/** A range join that gives the groups of a plan's rows, if the plan is an index with at most BINDs and a lone OPTIONAL above it. */
function withAggregation(plan: Plan, grouping: Grouping, context: PlanningContext): PlanOf<'range-join'> | undefined {
  if (plan.type === 'bind') {
    const isDroppable = plan.assignments.every(({ variable, expressionPlan }) =>
      !grouping.keys.includes(variable) && readsOnly(expressionPlan, () => true, context));
    const columns = isDroppable && below(plan, grouping.columns);
    return columns ? withAggregation(plan.input, { ...grouping, columns }, context) : undefined;
  }
  if (plan.type === 'optional' && isLoneOptional(plan)) {
    // A BIND inside the OPTIONAL must not be inlined into an aggregate, since the row without a match does not get its value.
    const index = withAggregation(plan.right, grouping, context);
    const isUnchanged = index?.aggregation!.columns.every((column, position) => column === grouping.columns[position]);
    return isUnchanged ? { ...index!, isOptional: true } : undefined;
  }
  const canGroup = plan.type === 'range-join' && !plan.residual && !plan.aggregation &&
    grouping.columns.every(column => canAggregate(column, plan, context));
  return canGroup ? { ...plan, aggregation: grouping } : undefined;
}

/**
 * Lets a range join answer the top-k or the aggregates above it, so that it need not give all solutions in a range.
 * The `order` node stays, and sorts the few rows that are left. A `group` node is replaced.
 *
 *     SELECT ?t ?u { :log :at ?u FILTER(?u < ?t) } ORDER BY DESC(?u) LIMIT 1, with ?t injected
 *
 *     order(top 1 by DESC(?u))                            order(top 1 by DESC(?u))
 *       range-join(by binary search ?u < ?t)    →      range-join(by binary search ?u < ?t, top 1 by DESC(?u))
 *         pattern(:log :at ?u)                                pattern(:log :at ?u)
 */
export function pushIntoIndexes(plan: Plan, context: PlanningContext): Plan {
  if (!context.comparesByValue || context.hasCustomOrder) {
    return plan;
  }
  const node = mapPlans(plan, child => pushIntoIndexes(child, context));
  if (node.type === 'order' && node.top !== undefined && node.keys.length > 0) {
    return { ...node, input: withTopK(node.input, { keys: node.keys, top: node.top }, true, context) };
  }
  if (node.type === 'group') {
    const { input, keys, columns, wildcardVariables } = node;
    return withAggregation(input, { keys, columns, wildcardVariables }, context) ?? node;
  }
  return node;
}
