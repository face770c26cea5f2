import {
  build, childrenOf, type Expression, expressionsOf, expressionVariables, flattenExpression, inputsOf, inScope,
  isAlwaysBound, type Operation, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';

const FRESH_EACH_TIME = new Set(['rand', 'uuid', 'struuid', 'bnode']);

/** Makes a test for "this operation or any below it", which looks at each operation once however often it is used. */
export function anywhere(test: (operation: Operation) => boolean): (operation: Operation) => boolean {
  const known = new WeakMap<Operation, boolean>();
  return function holds(operation: Operation): boolean {
    let result = known.get(operation);
    if (result === undefined) {
      result = childrenOf(operation).some(holds) || test(operation);
      known.set(operation, result);
    }
    return result;
  };
}

function isVolatileCall(expression: Expression): boolean {
  return (expression.subType === 'operator' && FRESH_EACH_TIME.has(expression.operator.toLowerCase())) ||
    (expression.subType === 'named' && !expression.name.value.startsWith(build.XSD));
}

/** Whether two evaluations with the same row may differ, so that one cannot stand in for another (rule 5). */
export const isVolatile = anywhere(operation => expressionsOf(operation).some(isVolatileCall));
export const hasMinus = anywhere(({ type }) => type === 'minus');
export const hasService = anywhere(({ type }) => type === 'service');
export const hasLateral = anywhere(({ type }) => type === 'lateral');

/** Whether an expression depends on nothing but the values of its variables. */
export function isPlain(expression: Expression): boolean {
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

/** Tells what is in scope in an operation, and only works it out if it is asked. */
export function scopeTest(operation: Operation): (name: string) => boolean {
  let names: Set<string> | undefined;
  return name => (names ??= inScope(operation)).has(name);
}

/**
 * Whether a join with an operation may inject each row of its other side: that must give the same as evaluating it
 * alone and keeping the compatible results. `isExtra` tells which variables only the other side may bind.
 */
export function canSeed(root: Operation, isExtra: (name: string) => boolean): boolean {
  function walk(operation: Operation): boolean {
    const [first, second] = inputsOf(operation);
    // What reads a variable cannot tell the difference if its own input binds that variable anyway.
    const unaffected = (names: Iterable<string>): boolean => [...names].every(name => !isExtra(name) || isAlwaysBound(first, name));
    const reads = 'expression' in operation && operation.expression ? readVariables(operation.expression) : [];
    switch (operation.type) {
      case 'filter': case 'extend':
        return unaffected(reads) && walk(first);
      case 'leftjoin': case 'lateral':
        return unaffected(reads) && unaffected(visibleVariables(second)) && walk(first);
      case 'bgp': case 'pattern': case 'path': case 'values': case 'join': case 'union': case 'graph': case 'service':
      case 'project':
        return inputsOf(operation).every(walk);
      default:
        return false;
    }
  }
  return !isVolatile(root) && !hasMinus(root) && walk(root);
}
