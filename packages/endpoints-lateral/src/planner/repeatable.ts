// Gives a form of an operation that has only one right answer, so that two ways to evaluate it can be compared.
import {
  argumentsOf, build, type Expression, flatten, inScope, mapChildren, mapExpression, mapExpressions, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import { isVolatile } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/operations';
import { isVolatileCall } from '@comunica-lateral/evaluator-lateral/lib/values/expression-traits';

/** The aggregates whose result depends on the order of their rows. */
const BY_ORDER = new Set(['sample', 'group_concat']);

/** Adds sort keys to the input of a LIMIT, so that no two different rows are tied. */
function withoutTies(operation: Operation, names: string[] = [...inScope(operation)]): Operation {
  if (operation.type === 'project' || operation.type === 'distinct' || operation.type === 'reduced') {
    return { ...operation, input: withoutTies(operation.input, names) };
  }
  const values = names.filter(name => inScope(operation).has(name)).map(name => build.term(build.DF.variable(name)));
  const keys = values.flatMap(value => [build.operator('str', value), value]);
  if (operation.type === 'orderby') {
    return { ...operation, expressions: [...operation.expressions, ...keys] };
  }
  return keys.length > 0 ? { type: 'orderby', input: operation, expressions: keys } : operation;
}

function withoutChoice(part: Expression): Expression | undefined {
  if (part.subType === 'aggregate' && (BY_ORDER.has(part.aggregator) || isVolatileCall(part))) {
    return { ...part, aggregator: 'count', separator: undefined, expression: mapExpression(argumentsOf(part)[0], withoutChoice) };
  }
  return isVolatileCall(part) ? build.operator('coalesce', build.term(build.integer(1))) : undefined;
}

function rewrite(operation: Operation): Operation {
  const node = mapExpressions(mapChildren(operation, rewrite), withoutChoice);
  if (node.type === 'reduced') {
    return { ...node, type: 'distinct' };
  }
  return node.type === 'slice' ? { ...node, input: withoutTies(node.input) } : node;
}

/**
 * An operation that reads and compares the same terms as this one, but leaves no choice to whoever evaluates it. Ties under a LIMIT are
 * broken, SAMPLE and GROUP_CONCAT become COUNT, and RAND or an extension function becomes a constant. It is the operation itself if that
 * leaves no choice.
 *
 *     before: SELECT ?e { ?e :at ?t } ORDER BY ?t LIMIT 1
 *     after:  SELECT ?e { ?e :at ?t } ORDER BY ?t STR(?e) ?e LIMIT 1
 */
export function repeatableForm(operation: Operation): Operation {
  const hasChoice = isVolatile(operation) || flatten(operation).some(each => each.type === 'slice' || each.type === 'reduced' ||
    (each.type === 'group' && each.aggregates.some(({ aggregator }) => BY_ORDER.has(aggregator))));
  return hasChoice ? rewrite(operation) : operation;
}
