// Tells whether a join may be evaluated as a bind join, which injects the rows of one side into the other, and whether that pays.
import {
  injectableVariables, inputsOf, inScope, isAlwaysBound, isUnknown, type Operation, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import { readVariables } from './expressions';
import { anywhereIn, hasMinus, isVolatile, readsData } from './operations';

/**
 * Whether injecting a row into an operation gives the same as evaluating the operation alone and keeping the compatible solutions.
 * That holds for triple patterns. It does not hold for a LIMIT, nor for `{ ?s :p ?o FILTER(?x > 1) }` if the row brings `?x`.
 * @param isExtra Whether the row may bind a variable that the operation would not get if it were evaluated alone.
 */
export function allowsBindJoin(root: Operation, isExtra: (name: string) => boolean): boolean {
  return !isVolatile(root) && isUnchangedByInjection(root, isExtra);
}

/** Like {@link allowsBindJoin}, but takes no account of how often a volatile function is called. */
export function isUnchangedByInjection(root: Operation, isExtra: (name: string) => boolean): boolean {
  function walk(operation: Operation): boolean {
    const [first, second] = inputsOf(operation);
    // Injecting a variable changes nothing for an expression or a right side if the operation's first input binds it anyway.
    const areUnaffected = (names: Iterable<string>): boolean => [...names].every(name => !isExtra(name) || isAlwaysBound(first, name));
    const reads = 'expression' in operation && operation.expression ? readVariables(operation.expression) : [];
    switch (operation.type) {
      case 'filter': case 'extend':
        return areUnaffected(reads) && walk(first);
      case 'lateral':
        return areUnaffected(visibleVariables(second)) && walk(first);
      case 'leftjoin': {
        // The optional side is evaluated alone, so it must not notice an injected variable even if the first input binds that.
        const used = [...visibleVariables(second)];
        return areUnaffected(reads) && areUnaffected(used) && walk(first) && (!used.some(isExtra) || walk(second));
      }
      case 'bgp': case 'pattern': case 'path': case 'values': case 'join': case 'union': case 'graph': case 'service':
        return inputsOf(operation).every(walk);
      case 'project':
        return !operation.admits?.some(({ value }) => isExtra(value)) && walk(first);
      default:
        return false;
    }
  }
  return !hasMinus(root) && walk(root);
}

/** Whether binding one of some variables makes an operation read less. It does not if only a BIND or an OPTIONAL in it has them. */
function isNarrowedBy(operation: Operation, names: string[]): boolean {
  const inputs = inputsOf(operation);
  switch (operation.type) {
    case 'join':
      return inputs.some(input => isNarrowedBy(input, names));
    case 'union':
      return inputs.every(input => !readsData(input) || isNarrowedBy(input, names));
    case 'graph':
      return names.includes(operation.name.value) || isNarrowedBy(operation.input, names);
    case 'project':
      return isNarrowedBy(operation.input, injectableVariables(operation).filter(name => names.includes(name)));
    default:
      return inputs.length > 0 ? isNarrowedBy(inputs[0], names) : names.some(name => inScope(operation).has(name));
  }
}

const mayNeedRow = anywhereIn(operation => isUnknown(operation) || (operation.type === 'service' && operation.name.termType === 'Variable'));

/**
 * Whether an operation shares variables with the rows that it is joined with, but would be read whole for each of them. That is so for
 * `?o :ref ?i BIND(?i + 1 AS ?key)` if the rows bind only `?key`. A hash join reads it once.
 */
export function needsHashJoin(operation: Operation, isShared: (name: string) => boolean): boolean {
  const shared = [...inScope(operation)].filter(isShared);
  return shared.length > 0 && readsData(operation) && !mayNeedRow(operation) && !isNarrowedBy(operation, shared);
}
