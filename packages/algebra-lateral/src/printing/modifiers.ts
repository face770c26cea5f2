// Recovers the clauses of a query (SELECT, GROUP BY, HAVING, ORDER BY, LIMIT) from its algebra, for the SPARQL printer.
import type { Expression, Extend, Group, Operation, Project, Slice, Values } from '../algebra';
import { mapExpression } from '../traverse';

/** The clauses of one query or sub-select, read back from the operations that they were translated to. */
export interface Clauses {
  slice?: Slice;
  distinct?: string;
  project?: Project;
  order: Expression[];
  /** The `(… AS ?v)` of a grouped SELECT. Without grouping they stay in `where`, as BIND. */
  assignments: Map<string, Expression>;
  /** The VALUES that follows a grouped query. */
  values: Values[];
  having: Expression[];
  group?: Group;
  where: Operation;
}

/**
 * Reads the clauses of a grouped query, whose algebra is, from the top: `AS` assignments, a trailing VALUES, HAVING filters, the `group`.
 * Returns `undefined` if `clauses.where` has another shape, or if the SELECT does not list those assignments in their order.
 */
function readGrouping(clauses: Clauses): Clauses | undefined {
  const assigned: Extend[] = [];
  const having: Expression[] = [];
  let values: Values[] = [];
  let node = clauses.where;
  for (; node.type === 'extend'; node = node.input) {
    assigned.unshift(node);
  }
  if (node.type === 'join' && node.input.length === 2 && node.input[1].type === 'values') {
    values = [node.input[1]];
    node = node.input[0];
  }
  for (; node.type === 'filter'; node = node.input) {
    having.unshift(node.expression);
  }
  const group = node;
  const assignedNames = assigned.map(({ variable }) => variable.value);
  const selectedNames = clauses.project?.variables.map(({ value }) => value).filter(name => assignedNames.includes(name));
  if (group.type !== 'group' || assignedNames.join() !== (selectedNames ?? []).join()) {
    return undefined;
  }
  const aggregates = new Map(group.aggregates.map(aggregate => [aggregate.variable.value, aggregate]));
  // The algebra refers to an aggregate by a generated variable, where the text has the aggregate itself.
  const inlineAggregates = (expression: Expression): Expression => mapExpression(expression, part =>
    part.subType === 'term' && part.term.termType === 'Variable' ? aggregates.get(part.term.value) : undefined);
  return {
    ...clauses,
    order: clauses.order.map(inlineAggregates),
    assignments: new Map([...aggregates, ...assigned.map(each => [each.variable.value, inlineAggregates(each.expression)] as const)]),
    values,
    having: having.map(inlineAggregates),
    group,
    where: group.input,
  };
}

/** Reads the solution modifiers at the top of an operation. Only a SELECT has a projection and DISTINCT of its own. */
export function readClauses(operation: Operation, isSelect: boolean): Clauses {
  const clauses: Clauses = { order: [], assignments: new Map(), values: [], having: [], where: operation };
  let node = operation;
  if (node.type === 'slice') {
    [clauses.slice, node] = [node, node.input];
  }
  if (isSelect && (node.type === 'distinct' || node.type === 'reduced')) {
    [clauses.distinct, node] = [node.type.toUpperCase(), node.input];
  }
  if (isSelect && node.type === 'project') {
    [clauses.project, node] = [node, node.input];
  }
  if (node.type === 'orderby') {
    [clauses.order, node] = [node.expressions, node.input];
  }
  clauses.where = node;
  return readGrouping(clauses) ?? clauses;
}
