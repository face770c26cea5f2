// Small questions about expressions, and the splitting and joining of filter conditions.
import {
  build, type Expression, expressionVariables, flattenExpression, type Operation, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import { isVolatileCall } from '../../values/expression-traits';

export function hasExists(expression: Expression): boolean {
  return flattenExpression(expression).some(({ subType }) => subType === 'existence');
}

/** Whether an expression depends on nothing but the values of its variables: it has no EXISTS and no volatile call such as RAND. */
export function isPure(expression: Expression): boolean {
  return !flattenExpression(expression).some(part => part.subType === 'existence' || isVolatileCall(part));
}

/** The variables that an expression reads, also inside EXISTS. */
export function readVariables(expression: Expression): string[] {
  const parts = flattenExpression(expression);
  return [...new Set([
    ...expressionVariables(parts),
    ...parts.flatMap(part => part.subType === 'existence' ? [...visibleVariables(part.input)] : []),
  ])];
}

/** Splits `a && b && c` into its conditions. A FILTER passes a row exactly if each of them does, so they can be tested apart. */
export function conjuncts(expression: Expression): Expression[] {
  return expression.subType === 'operator' && expression.operator === '&&' ? expression.args.flatMap(conjuncts) : [expression];
}

/** Wraps an operation in one FILTER of all the conditions, if there are any. */
export function withConditions(input: Operation, conditions: Expression[]): Operation {
  return conditions.length > 0 ? build.filter(input, conditions.reduce((all, each) => build.operator('&&', all, each))) : input;
}
