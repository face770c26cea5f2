// Translates an operand into which the rows that it is joined with may not be injected.
import { inScope, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { correlatedVariables, correlationKeyOf } from '../analysis/correlation';
import { isVolatile, serviceVariables } from '../analysis/operations';
import type { InjectedScope, PlanOf } from '../plan/nodes';
import type { Translator } from './translator';

/**
 * Translates an operand as a hash join: it is evaluated apart from the rows that it is joined with, and they look up their matches.
 *
 *     { SELECT ?s ?n { ?s :n ?n } LIMIT 3 }, joined with rows that bind ?s
 *
 *     →   hash-join(evaluated apart, then joined by hash on ?s)
 *           slice(offset 0, limit 3)
 *             project(?s ?n)
 *               pattern(?s :n ?n)
 *
 * @param outer The scope of the whole join.
 * @param isOnLeft Whether a row that the operand is joined with may bind a variable.
 */
export function translateHashJoin(
  operation: Operation,
  outer: InjectedScope,
  isOnLeft: (name: string) => boolean,
  { translate, usesFastPaths }: Translator,
): PlanOf<'hash-join'> {
  const serviceTargets = serviceVariables(operation);
  const scope = {
    ...outer,
    maybeBound: new Set([...outer.maybeBound, ...serviceTargets]),
    repeated: outer.repeated || serviceTargets.length > 0,
  };
  const output = [...inScope(operation)];
  return {
    type: 'hash-join',
    input: translate(operation, scope),
    hashVariables: output.filter(name => isOnLeft(name)),
    output,
    serviceTargets,
    key: correlationKeyOf(operation, correlatedVariables(operation, scope)),
    shared: usesFastPaths && !isVolatile(operation),
  };
}
