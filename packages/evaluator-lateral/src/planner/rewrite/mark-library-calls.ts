// Marks the calls of the library's functions.
import {
  type Expression, expressionsOf, isUnknown, mapChildren, mapExpression, mapExpressions, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import { anywhereIn } from '../analysis/operations';
import type { PlanningContext } from '../context';

const hasNamedCall = anywhereIn(operation => expressionsOf(operation).some(({ subType }) => subType === 'named'));

/**
 * Sets `isLibraryCall` on each call such as `math:sqrt(?x)`, unless the user has a function of that IRI. Any other call by an IRI must
 * be made afresh for each left row. A marked one may be moved, cached and indexed, as SPARQL's own functions are.
 */
export function markLibraryCalls(operation: Operation, context: PlanningContext): Operation {
  const mark = (part: Expression): Expression | undefined => part.subType === 'named' && context.isLibraryFunction(part.name.value) ?
    { ...part, args: part.args.map(argument => mapExpression(argument, mark)), isLibraryCall: true } :
    undefined;
  return hasNamedCall(operation) && !isUnknown(operation) ?
    mapExpressions(mapChildren(operation, child => markLibraryCalls(child, context)), mark) :
    operation;
}
