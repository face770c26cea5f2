import { inputsOf, isAlwaysBound, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import { readVariables } from './expressions';
import { hasMinus, isVolatile } from './operations';

/**
 * Whether a join with an operation may inject each row of its other side: that must give the same as evaluating it
 * alone and keeping the compatible results. `isExtra` tells which variables only the other side may bind.
 */
export function allowsBindJoin(root: Operation, isExtra: (name: string) => boolean): boolean {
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
        return inputsOf(operation).every(walk);
      case 'project':
        return !operation.admits?.some(({ value }) => isExtra(value)) && walk(first);
      default:
        return false;
    }
  }
  return !isVolatile(root) && !hasMinus(root) && walk(root);
}
