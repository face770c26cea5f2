import { build, type Expression, mapExpression, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { scopeAfter } from '../analysis/correlation';
import { hasExists, readVariables } from '../analysis/expressions';
import { scopeTest } from '../analysis/operations';
import type { ExpressionPlan, InjectedScope, Plan } from '../plan/nodes';
import type { Translator } from './translator';

/** An expression on rows in `scope`, after they have been through `input`, if there is one. */
export function translateExpression(expression: Expression, input: Operation | undefined, scope: InjectedScope, { translate }: Translator): ExpressionPlan {
  const exists: ExpressionPlan['exists'] = [];
  if (!hasExists(expression)) {
    return { expression, exists };
  }
  const inner = input ? scopeAfter(scope, input, readVariables(expression), scopeTest(input)) : { ...scope, repeated: true };
  const lifted = mapExpression(expression, (part) => {
    if (part.subType !== 'existence') {
      return undefined;
    }
    const variable = `exists ${exists.length + 1}`;
    exists.push({ variable, not: part.not, plan: translate(part.input, inner) });
    return build.term(build.DF.variable(variable));
  });
  return { expression: lifted, exists };
}

/** A step that gives back the rows for which a condition is true. */
export function translateFilter(condition: Expression, input: Operation | undefined, scope: InjectedScope, translator: Translator): Plan {
  return { type: 'filter', condition: translateExpression(condition, input, scope, translator) };
}
