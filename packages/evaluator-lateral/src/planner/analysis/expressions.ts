import {
  build, type Expression, expressionVariables, flattenExpression, type Operation, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import { isVolatileCall } from '../../values/expression-traits';

export function hasExists(expression: Expression): boolean {
  return flattenExpression(expression).some(({ subType }) => subType === 'existence');
}

/** Whether an expression depends on nothing but the values of its variables. */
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

/** A FILTER passes a row exactly if each side of `&&` does. */
export function conjuncts(expression: Expression): Expression[] {
  return expression.subType === 'operator' && expression.operator === '&&' ? expression.args.flatMap(conjuncts) : [expression];
}

export function withConditions(input: Operation, conditions: Expression[]): Operation {
  return conditions.length > 0 ? build.filter(input, conditions.reduce((all, each) => build.operator('&&', all, each))) : input;
}
