// Translates a join in memory to an adaptive join, which chooses its order for each row while it runs.
import { type Expression, inScope, isAlwaysBound, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import { comparisonsIn, isEquality } from '../analysis/comparisons';
import { readVariables } from '../analysis/expressions';
import type { InjectedScope, Plan, PlanOf } from '../plan/nodes';
import { translateBindJoin } from './bind-join';
import type { Translator } from './translator';

/** The lookups that a condition allows: `?x = :a` tells which terms are worth trying for `?x`. The filter is still tested afterwards. */
function equalityLookupsIn(
  condition: Expression,
  isBoundHere: (name: string) => boolean,
  translator: Translator,
): PlanOf<'equality-lookup'>[] {
  return comparisonsIn(condition, translator).filter(isEquality).flatMap(({ indexed, operator, probes }) => {
    const variable = indexed.subType === 'term' && indexed.term.termType === 'Variable' ? indexed.term.value : undefined;
    const reads = probes.flatMap(readVariables);
    return variable !== undefined && isBoundHere(variable) && !reads.includes(variable) ?
      { type: 'equality-lookup', variable, probes, reads, byValue: operator === '=' } :
      [];
  });
}

/**
 * Translates connected operands in memory as an adaptive join.
 *
 *     ?s :knows ?f . ?f :city ?c FILTER(?c = :rome)    →    adaptive-join(…)
 *                                                             equality-lookup(?c from :rome)
 *                                                             pattern(?s :knows ?f)
 *                                                             pattern(?f :city ?c)
 *
 * @param conditions The conditions that all results must meet. Their equalities become lookups.
 * @param filters Those of the conditions that the join tests itself.
 * @returns `undefined` if there is no order to choose: one operand, and no lookup.
 */
export function translateAdaptiveJoin(
  operands: Operation[],
  conditions: Expression[],
  filters: Expression[],
  scope: InjectedScope,
  translator: Translator,
): Plan | undefined {
  const isBoundHere = (name: string): boolean => !scope.alwaysBound.has(name) && operands.some(operand => isAlwaysBound(operand, name));
  const lookups = conditions.flatMap(condition => equalityLookupsIn(condition, isBoundHere, translator));
  if (operands.length + lookups.length < 2) {
    return undefined;
  }
  // For each variable, how many operands have it in scope.
  const operandCounts = new Map<string, number>();
  operands.forEach(operand => inScope(operand).forEach(name => operandCounts.set(name, (operandCounts.get(name) ?? 0) + 1)));
  // Whether another operand or a lookup may have bound a variable before the operand whose variables are `own`.
  const isShared = (name: string, own: Set<string>): boolean =>
    (operandCounts.get(name) ?? 0) > Number(own.has(name)) || lookups.some(({ variable }) => variable === name);
  const translated = operands.map((operand) => {
    const own = inScope(operand);
    const visible = [...visibleVariables(operand)];
    const maybeBound = new Set(visible.filter(name => scope.maybeBound.has(name) || isShared(name, own)));
    const alwaysBound = new Set(visible.filter(name => scope.alwaysBound.has(name)));
    return {
      plan: translateBindJoin(operand, { ...scope, maybeBound, alwaysBound, repeated: true }, scope.maybeBound.size === 0, translator),
      variables: [...own],
      binds: [...own].filter(name => isAlwaysBound(operand, name)),
    };
  });
  return {
    type: 'adaptive-join',
    operands: [...lookups.map(plan => ({ plan, variables: [plan.variable], binds: [plan.variable] })), ...translated],
    filters: filters.map(expression => ({
      plan: { type: 'filter', condition: { expression, exists: [] } },
      needs: readVariables(expression).filter(name => operandCounts.has(name) && !scope.alwaysBound.has(name)),
    })),
    injected: [...scope.maybeBound].filter(name => operandCounts.has(name)),
  };
}
