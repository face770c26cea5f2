import {
  childrenOf, expressionsOf, flatten, inScope, isUnknown, type Operation, type PathSymbol, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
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

/** Whether two evaluations with the same row may differ, so that one cannot stand in for another (rule 5). */
export const isVolatile: OperationTest = anywhereIn(operation => isUnknown(operation) || expressionsOf(operation).some(isVolatileCall));
export const hasMinus: OperationTest = anywhereIn(({ type }) => type === 'minus');
export const hasService: OperationTest = anywhereIn(({ type }) => type === 'service');
export const hasLateral: OperationTest = anywhereIn(({ type }) => type === 'lateral');

/** The variables that name a SERVICE's endpoint. They come from what stands before it, as SPARQL suggests. */
export function serviceVariables(operation: Operation): string[] {
  const names = hasService(operation) ?
    flatten(operation).flatMap(each => each.type === 'service' && each.name.termType === 'Variable' ? [each.name.value] : []) :
    [];
  return names.filter(name => visibleVariables(operation).has(name));
}

/** Tells what is in scope in an operation, and only works it out if it is asked. */
export function scopeTest(operation: Operation): (name: string) => boolean {
  let names: Set<string> | undefined;
  return name => (names ??= inScope(operation)).has(name);
}

/** A sort that no LIMIT cuts is done here. */
export function endsInOrder(operation: Operation): boolean {
  return operation.type === 'orderby' ||
    ((operation.type === 'project' || operation.type === 'distinct' || operation.type === 'reduced') && endsInOrder(operation.input));
}

/** The predicates that a path follows. Nothing stands for any. */
export function predicatesOf(path: PathSymbol): (RDF.Term | undefined)[] {
  if (path.type === 'nps') {
    return [undefined];
  }
  return path.type === 'link' ? [path.iri] : 'input' in path ? path.input.flatMap(predicatesOf) : predicatesOf(path.path);
}
