// The pass that removes each MINUS that cannot remove a row.
import { inputsOf, inScope, isAnonymous, isUnknown, mapChildren, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { scopeTest } from '../analysis/operations';
import type { InjectedScope } from '../plan/nodes';

/** The operands into which no row is injected. The body of a SERVICE is left as it is written. */
function uninjectedInputs(operation: Operation): Operation[] {
  return operation.type === 'service' ? [] : inputsOf(operation).slice(0, operation.type === 'lateral' ? 1 : undefined);
}

function remove(operation: Operation): Operation {
  if (isUnknown(operation)) {
    return operation;
  }
  if (operation.type === 'minus') {
    const [left, right] = operation.input;
    if (![...inScope(right)].filter(name => !isAnonymous(name)).some(scopeTest(left))) {
      return remove(left);
    }
  }
  const inputs = new Set(uninjectedInputs(operation));
  return mapChildren(operation, child => inputs.has(child) ? remove(child) : child);
}

/**
 * Removes each MINUS whose sides share no variable. That saves its work, and Virtuoso and Blazegraph would remove all rows.
 * One in a right side or an EXISTS stays, since an injected variable is on both sides (rule 3 in docs/semantics.md).
 *
 *     before: (minus (bgp (triple ?s :p ?o)) (bgp (triple ?x :q ?y)))
 *     after:  (bgp (triple ?s :p ?o))
 */
export function removeDisjointMinus(operation: Operation, scope: InjectedScope): Operation {
  return scope.repeated || scope.maybeBound.size > 0 ? operation : remove(operation);
}
