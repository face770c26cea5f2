// Moves the conditions of a FILTER down to the left side that binds their variables.
import {
  type Expression, injectableVariables, inputsOf, isAlwaysBound, isUnknown, mapChildren, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import { conjuncts, isPure, readVariables, withConditions } from '../analysis/expressions';
import type { InjectedScope } from '../plan/nodes';

/** Whether every injected row binds a variable. */
type IsInjected = (name: string) => boolean;

/** The operand whose rows a LATERAL, OPTIONAL, MINUS or BIND works on, or `undefined` for any other operation. */
function leftSideOf(operation: Operation): Operation | undefined {
  if (operation.type === 'lateral' || operation.type === 'leftjoin' || operation.type === 'minus') {
    return operation.input[0];
  }
  return operation.type === 'extend' ? operation.input : undefined;
}

/** Filters an operation by some conditions. Each goes as far down the left sides as its variables are always bound. */
function filterEarly(operation: Operation, conditions: Expression[], isInjected: IsInjected): Operation {
  const left = leftSideOf(operation);
  const movable = conditions.filter(condition => left && isPure(condition) &&
    readVariables(condition).every(name => isInjected(name) || isAlwaysBound(left, name)));
  if (!left || movable.length === 0) {
    return withConditions(operation, conditions);
  }
  const filtered = filterEarly(left, movable, isInjected);
  const moved = { ...operation, input: operation.type === 'extend' ? filtered : [filtered, inputsOf(operation)[1]] } as Operation;
  return withConditions(moved, conditions.filter(condition => !movable.includes(condition)));
}

function walk(operation: Operation, isInjected: IsInjected): Operation {
  switch (operation.type) {
    case 'lateral': {
      const [left, right] = operation.input;
      return { ...operation, input: [walk(left, isInjected), walk(right, name => isInjected(name) || isAlwaysBound(left, name))] };
    }
    case 'project':
      return { ...operation, input: walk(operation.input, name => injectableVariables(operation).includes(name) && isInjected(name)) };
    default: {
      const node = isUnknown(operation) ? operation : mapChildren(operation, child => walk(child, isInjected));
      return node.type === 'filter' ? filterEarly(node.input, conjuncts(node.expression), isInjected) : node;
    }
  }
}

/**
 * Tests each condition before the LATERAL, OPTIONAL, MINUS and BIND operations that it does not depend on, so that they get fewer rows.
 * A condition with EXISTS or a volatile function stays where it is.
 *
 *     ?s :age ?a LATERAL { ?s :name ?n } FILTER(?a > 17 && ?n != "")
 *
 *     before: (filter (&& (> ?a 17) (!= ?n "")) (lateral (bgp (triple ?s :age ?a)) (bgp (triple ?s :name ?n))))
 *     after:  (filter (!= ?n "") (lateral (filter (> ?a 17) (bgp (triple ?s :age ?a))) (bgp (triple ?s :name ?n))))
 */
export function pushDownFilters(operation: Operation, scope: InjectedScope): Operation {
  return walk(operation, name => scope.alwaysBound.has(name));
}
