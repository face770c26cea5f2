// Tells whether a LIMIT may end a query before all its left rows have been read.
import { inputsOf, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { hasLateral } from './operations';

/**
 * Whether a LATERAL, or in a query without one the outermost join, streams its rows into a LIMIT. Behind an ORDER BY or a GROUP BY it
 * does not, since those read all rows first.
 * @param isCut Whether the operation's own rows are cut short, as those of an ASK query are.
 */
export function hasOuterLimit(operation: Operation, isCut: boolean): boolean {
  switch (operation.type) {
    case 'slice':
      return hasOuterLimit(operation.input, isCut || operation.length !== undefined);
    case 'orderby': case 'group':
      return hasOuterLimit(operation.input, false);
    case 'lateral':
      return isCut;
    case 'bgp': case 'join': case 'leftjoin': case 'minus':
      return hasLateral(operation) ? inputsOf(operation).filter(hasLateral).some(input => hasOuterLimit(input, isCut)) : isCut;
    default:
      return inputsOf(operation).some(input => hasOuterLimit(input, isCut));
  }
}
