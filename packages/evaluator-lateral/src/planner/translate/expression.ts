// Translates expressions and filter conditions, giving each EXISTS in them a plan of its own.
import { build, type Expression, mapExpression, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { scopeAfter } from '../analysis/correlation';
import { hasExists, readVariables } from '../analysis/expressions';
import { scopeTest } from '../analysis/operations';
import type { ExpressionPlan, InjectedScope, Plan } from '../plan/nodes';
import { translateBindJoin } from './bind-join';
import type { Translator } from './translator';

/**
 * Translates an expression that is evaluated on the rows of `input`, or without an input on the injected rows themselves.
 *
 *     ?a > 1 || NOT EXISTS { ?s :p ?o }    →    the expression `?a > 1 || ?exists 1`, and for that variable: pattern(?s :p ?o)
 */
export function translateExpression(
  expression: Expression,
  input: Operation | undefined,
  scope: InjectedScope,
  translator: Translator,
): ExpressionPlan {
  const exists: ExpressionPlan['exists'] = [];
  if (!hasExists(expression)) {
    return { expression, exists };
  }
  const existsScope = input ? scopeAfter(scope, input, readVariables(expression), scopeTest(input)) : { ...scope, repeated: true };
  const lifted = mapExpression(expression, (part) => {
    if (part.subType !== 'existence') {
      return undefined;
    }
    // The space keeps the name apart from every variable of a query.
    const variable = `exists ${exists.length + 1}`;
    exists.push({ variable, not: part.not, plan: translateBindJoin(part.input, existsScope, true, translator) });
    return build.term(build.DF.variable(variable));
  });
  return { expression: lifted, exists };
}

/** A `filter` node for a condition. `input` only tells what the rows bind, and does not become a child of the node. */
export function translateFilter(condition: Expression, input: Operation | undefined, scope: InjectedScope, translator: Translator): Plan {
  return { type: 'filter', condition: translateExpression(condition, input, scope, translator) };
}
