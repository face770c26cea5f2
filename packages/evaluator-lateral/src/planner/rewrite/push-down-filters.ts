import {
  type Expression, injectableVariables, isAlwaysBound, isUnknown, mapChildren, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import { conjuncts, isPure, readVariables, withConditions } from '../analysis/expressions';
import type { InjectedScope } from '../plan/nodes';

type Certain = (name: string) => boolean;

/** Moves the conditions that a chain's start already decides onto that start. */
function sink(operation: Operation, conditions: Expression[], alwaysBound: Certain): Operation {
  const isLink = operation.type === 'lateral' || operation.type === 'leftjoin' || operation.type === 'minus';
  const left = isLink ? operation.input[0] : operation.type === 'extend' ? operation.input : undefined;
  const movable = conditions.filter(condition => left && isPure(condition) &&
    readVariables(condition).every(name => alwaysBound(name) || isAlwaysBound(left, name)));
  if (!left || movable.length === 0) {
    return withConditions(operation, conditions);
  }
  const start = sink(left, movable, alwaysBound);
  const moved = { ...operation, input: isLink ? [start, operation.input[1]] : start } as Operation;
  return withConditions(moved, conditions.filter(condition => !movable.includes(condition)));
}

function walk(operation: Operation, alwaysBound: Certain): Operation {
  switch (operation.type) {
    case 'lateral': {
      const [left, right] = operation.input;
      return { ...operation, input: [walk(left, alwaysBound), walk(right, name => alwaysBound(name) || isAlwaysBound(left, name))] };
    }
    case 'project':
      return { ...operation, input: walk(operation.input, name => injectableVariables(operation).includes(name) && alwaysBound(name)) };
    default: {
      const node = isUnknown(operation) ? operation : mapChildren(operation, child => walk(child, alwaysBound));
      return node.type === 'filter' ? sink(node.input, conjuncts(node.expression), alwaysBound) : node;
    }
  }
}

/** Tests each condition before the LATERALs, OPTIONALs and BINDs that it does not depend on. */
export function pushDownFilters(operation: Operation, scope: InjectedScope): Operation {
  return walk(operation, name => scope.alwaysBound.has(name));
}
