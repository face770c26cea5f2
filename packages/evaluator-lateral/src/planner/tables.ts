import { inScope, isAlwaysBound, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanOf, Scope } from './plan';
import { correlatedVariables, keyOf, type Translator } from './planning';
import { isVolatile, serviceVariables } from './traits';

/** A hash join, for an operand that must not see the rows it is joined with. `isCertain` tells which variables they all bind. */
export function translateTable(
  operation: Operation,
  outer: Scope,
  isCertain: (name: string) => boolean,
  { translate, prepared }: Translator,
): PlanOf<'table'> {
  const targets = serviceVariables(operation);
  const scope = { ...outer, possible: new Set([...outer.possible, ...targets]), repeated: outer.repeated || targets.length > 0 };
  const output = [...inScope(operation)];
  return {
    type: 'table',
    input: translate(operation, scope),
    indexed: output.filter(name => isCertain(name) && isAlwaysBound(operation, name)),
    output,
    targets,
    key: keyOf(operation, correlatedVariables(operation, scope)),
    shared: prepared && !isVolatile(operation),
  };
}
