// Translates an operand into which the rows that it is joined with are injected.
import { inScope, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { allowsBindJoin } from '../analysis/bind-join';
import { readsData } from '../analysis/operations';
import type { InjectedScope, Plan } from '../plan/nodes';
import type { Translator } from './translator';

/**
 * Translates an operand for the rows in `scope`. In memory, it also gets a second plan that does not depend on the row. That one is
 * evaluated once and hashed, if the lookups turn out to be wasteful.
 *
 *     ?t :city ?c FILTER(isBlank(?t)), with ?c injected    →    bind-or-hash-join(on ?c)
 *                                                                 the plan with ?c injected
 *                                                                 the plan for all solutions
 *
 * A single triple pattern needs no second plan, since a lookup only reads its matches. Nor does a part of another such operand, whose
 * second plan covers it.
 *
 * @param mayReorder Whether the order of one row's matches may change from row to row. Below a LIMIT in a right side it must not.
 * @param translate Makes the first plan.
 */
export function translateBindJoin(
  operation: Operation,
  scope: InjectedScope,
  mayReorder: boolean,
  translator: Translator,
  translate = (inner: InjectedScope): Plan => translator.translate(operation, inner),
): Plan {
  if (!mayReorder || scope.isLookedUp || operation.type === 'pattern' || operation.type === 'values' || !readsData(operation) ||
    !allowsBindJoin(operation, name => scope.maybeBound.has(name))) {
    return translate(scope);
  }
  if (!translator.isInMemory(operation)) {
    return translate({ ...scope, mayHashOnCopy: true });
  }
  const output = [...inScope(operation)];
  return {
    type: 'bind-or-hash-join',
    input: translate({ ...scope, isLookedUp: true }),
    whole: translator.translate(operation, { maybeBound: new Set(), alwaysBound: new Set(), repeated: false, inGraph: scope.inGraph }),
    hashVariables: output.filter(name => scope.maybeBound.has(name)),
    output,
  };
}
