// Small questions about an operation and what is below it.
import {
  childrenOf, expressionsOf, flatten, inScope, isUnknown, type Operation, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import { isVolatileCall } from '../../values/expression-traits';

export type OperationTest = (operation: Operation) => boolean;

/** Makes a test for "this operation or any below it", which looks at each operation once however often it is used. */
export function anywhereIn(test: OperationTest): OperationTest {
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

/**
 * Whether two evaluations with the same row may differ, so that one cannot stand in for another. RAND, UUID, BNODE and extension functions
 * give fresh values for each left row (rule 5 in docs/semantics.md), and so may an operation of unknown type.
 */
export const isVolatile: OperationTest = anywhereIn(operation =>
  isUnknown(operation) || (operation.type === 'tablecall' && !operation.signature) || expressionsOf(operation).some(isVolatileCall));
export const hasMinus: OperationTest = anywhereIn(({ type }) => type === 'minus');
/** Whether an operation has a triple pattern, a path, a table function or a VALUES with several rows, and so may be costly to evaluate. */
export const readsData: OperationTest = anywhereIn(operation => ['pattern', 'path', 'tablecall'].includes(operation.type) ||
  (operation.type === 'bgp' && operation.patterns.length > 0) || (operation.type === 'values' && operation.bindings.length > 1));
export const hasService: OperationTest = anywhereIn(({ type }) => type === 'service');
export const hasLateral: OperationTest = anywhereIn(({ type }) => type === 'lateral');

/** Whether an operation is the call of a table function that reads an RDF list from the sources. */
export function readsList(operation: Operation): boolean {
  return operation.type === 'tablecall' && Boolean(operation.signature?.readsList);
}

/** The variables that name a SERVICE's endpoint. Their values come from the patterns before the SERVICE, as SPARQL suggests. */
export function serviceVariables(operation: Operation): string[] {
  const names = hasService(operation) ?
    flatten(operation).flatMap(each => each.type === 'service' && each.name.termType === 'Variable' ? [each.name.value] : []) :
    [];
  return names.filter(name => visibleVariables(operation).has(name));
}

/** Returns a test for whether a variable is in scope in an operation. The scope is only worked out at the first call. */
export function scopeTest(operation: Operation): (name: string) => boolean {
  let names: Set<string> | undefined;
  return name => (names ??= inScope(operation)).has(name);
}

/** Whether an operation ends in an ORDER BY that no LIMIT cuts. Such a sort is never sent: a server need not keep a sub-select's order. */
export function endsInOrder(operation: Operation): boolean {
  return operation.type === 'orderby' ||
    ((operation.type === 'project' || operation.type === 'distinct' || operation.type === 'reduced') && endsInOrder(operation.input));
}
