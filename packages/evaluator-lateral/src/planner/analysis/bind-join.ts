// Tells whether a join may be evaluated as a bind join, which injects the rows of one side into the other.
import { inputsOf, isAlwaysBound, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import { readVariables } from './expressions';
import { hasMinus, isVolatile } from './operations';

/**
 * Whether injecting a row into an operation gives the same as evaluating the operation alone and keeping the compatible solutions.
 * That holds for triple patterns. It does not hold for a LIMIT, nor for `{ ?s :p ?o FILTER(?x > 1) }` if the row brings `?x`.
 * @param isExtra Whether the row may bind a variable that the operation would not get if it were evaluated alone.
 */
export function allowsBindJoin(root: Operation, isExtra: (name: string) => boolean): boolean {
  function walk(operation: Operation): boolean {
    const [first, second] = inputsOf(operation);
    // Injecting a variable changes nothing for an expression or a right side if the operation's first input binds it anyway.
    const areUnaffected = (names: Iterable<string>): boolean => [...names].every(name => !isExtra(name) || isAlwaysBound(first, name));
    const reads = 'expression' in operation && operation.expression ? readVariables(operation.expression) : [];
    switch (operation.type) {
      case 'filter': case 'extend':
        return areUnaffected(reads) && walk(first);
      case 'leftjoin': case 'lateral':
        return areUnaffected(reads) && areUnaffected(visibleVariables(second)) && walk(first);
      case 'bgp': case 'pattern': case 'path': case 'values': case 'join': case 'union': case 'graph': case 'service':
        return inputsOf(operation).every(walk);
      case 'project':
        return !operation.admits?.some(({ value }) => isExtra(value)) && walk(first);
      default:
        return false;
    }
  }
  return !isVolatile(root) && !hasMinus(root) && walk(root);
}
