import {
  admittedBy, build, type Expression, isAlwaysBound, isUnknown, mapChildren, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import type { Scope } from './plan';
import { isPlain, readVariables } from './traits';

type Certain = (name: string) => boolean;

/** A FILTER passes a row exactly if each side of `&&` does. */
export function conjuncts(expression: Expression): Expression[] {
  return expression.subType === 'operator' && expression.operator === '&&' ? expression.args.flatMap(conjuncts) : [expression];
}

export function filtered(input: Operation, conditions: Expression[]): Operation {
  return conditions.length > 0 ? build.filter(input, conditions.reduce((all, each) => build.operator('&&', all, each))) : input;
}

/** Moves the conditions that a chain's start already decides onto that start. */
function sink(operation: Operation, conditions: Expression[], certain: Certain): Operation {
  const isLink = operation.type === 'lateral' || operation.type === 'leftjoin' || operation.type === 'minus';
  const left = isLink ? operation.input[0] : operation.type === 'extend' ? operation.input : undefined;
  const movable = conditions.filter(condition => left && isPlain(condition) &&
    readVariables(condition).every(name => certain(name) || isAlwaysBound(left, name)));
  if (!left || movable.length === 0) {
    return filtered(operation, conditions);
  }
  const start = sink(left, movable, certain);
  const moved = { ...operation, input: isLink ? [start, operation.input[1]] : start } as Operation;
  return filtered(moved, conditions.filter(condition => !movable.includes(condition)));
}

function walk(operation: Operation, certain: Certain): Operation {
  switch (operation.type) {
    case 'lateral': {
      const [left, right] = operation.input;
      return { ...operation, input: [walk(left, certain), walk(right, name => certain(name) || isAlwaysBound(left, name))] };
    }
    case 'project':
      return { ...operation, input: walk(operation.input, name => admittedBy(operation).includes(name) && certain(name)) };
    default: {
      const node = isUnknown(operation) ? operation : mapChildren(operation, child => walk(child, certain));
      return node.type === 'filter' ? sink(node.input, conjuncts(node.expression), certain) : node;
    }
  }
}

/** Tests each condition before the LATERALs, OPTIONALs and BINDs that it does not depend on. */
export function pushFilters(operation: Operation, scope: Scope): Operation {
  return walk(operation, name => scope.certain.has(name));
}
