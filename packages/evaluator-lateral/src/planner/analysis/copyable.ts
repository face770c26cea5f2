// Tells whether an operation gives the same rows on a copy of its sources' quads, and by which variables such a copy can be narrowed.
import {
  type Bgp, expressionsOf, expressionVariables, flatten, flattenExpression, functionNameOf, inScope, isUnknown, matchedTermsOf,
  type Operation, ownPatternsOf, type Pattern,
} from '@comunica-lateral/algebra-lateral/internal';
import type { PlanningContext } from '../context';
import { anywhereIn, type OperationTest } from './operations';

const ORDERING = new Set(['<', '<=', '>', '>=', 'min', 'max']);

/** All triple patterns in an operation, at any depth. */
export function patternsIn(operation: Operation): Pattern[] {
  return flatten(operation).flatMap(ownPatternsOf);
}

/** The variables of an operation's triple patterns. A partition is the matches for one value of those that are injected. */
export function patternVariablesOf(operation: Operation): Set<string> {
  const all: Bgp = { type: 'bgp', patterns: patternsIn(operation) };
  return inScope(all);
}

/** The variables whose order an operation depends on, and then also those from which it computes others. */
export function orderedVariablesOf(operation: Operation): string[] {
  const all = flatten(operation);
  const ordering = all.flatMap(each => expressionsOf(each).filter(part => each.type === 'orderby' ||
    ORDERING.has(part.subType === 'aggregate' ? part.aggregator : functionNameOf(part) ?? '')));
  const computing = ordering.length > 0 ? all.filter(({ type }) => type === 'extend').flatMap(expressionsOf) : [];
  return expressionVariables([...ordering, ...computing].flatMap(flattenExpression));
}

/** The variables that name a graph in an operation. */
export function graphVariablesOf(operation: Operation): string[] {
  return flatten(operation).flatMap(each => [
    ...ownPatternsOf(each).map(({ graph }) => graph),
    ...each.type === 'path' ? [each.graph] : each.type === 'graph' ? [each.name] : [],
  ]).filter(({ termType }) => termType === 'Variable').map(({ value }) => value);
}

/** Makes a test for whether an operation has a part that is not evaluated on a copy, as one that only its source can answer. */
export function needsSourceTest({ isUnknownCall, catalog }: PlanningContext): OperationTest {
  return anywhereIn(operation => operation.type === 'service' || operation.type === 'tablecall' || isUnknown(operation) ||
    expressionsOf(operation).some(isUnknownCall) ||
    // Comunica turns a skolem IRI into a blank node before it asks a source.
    matchedTermsOf(operation).some(({ termType, value }) => termType === 'BlankNode' || value.startsWith('urn:comunica_skolem:')) ||
    catalog.copiers.some(copier => copier?.needsSource?.(operation)));
}
