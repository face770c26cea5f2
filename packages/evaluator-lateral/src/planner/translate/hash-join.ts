import { inScope, isAlwaysBound, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { correlatedVariables, correlationKeyOf } from '../analysis/correlation';
import { isVolatile, serviceVariables } from '../analysis/operations';
import type { InjectedScope, PlanOf } from '../plan/nodes';
import type { Translator } from './translator';

/** A hash join, for an operand that must not see the rows it is joined with. `isCertain` tells which variables they all bind. */
export function translateHashJoin(
  operation: Operation,
  outer: InjectedScope,
  isCertain: (name: string) => boolean,
  { translate, prepared }: Translator,
): PlanOf<'hash-join'> {
  const serviceTargets = serviceVariables(operation);
  const scope = { ...outer, maybeBound: new Set([...outer.maybeBound, ...serviceTargets]), repeated: outer.repeated || serviceTargets.length > 0 };
  const output = [...inScope(operation)];
  return {
    type: 'hash-join',
    input: translate(operation, scope),
    hashVariables: output.filter(name => isCertain(name) && isAlwaysBound(operation, name)),
    output,
    serviceTargets,
    key: correlationKeyOf(operation, correlatedVariables(operation, scope)),
    shared: prepared && !isVolatile(operation),
  };
}
