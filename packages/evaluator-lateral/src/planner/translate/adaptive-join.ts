import { type Expression, inScope, isAlwaysBound, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import { comparisonsIn, isEquality } from '../analysis/comparisons';
import { readVariables } from '../analysis/expressions';
import type { InjectedScope, Plan, PlanOf } from '../plan/nodes';
import type { Translator } from './translator';

/** An equality in a filter tells which terms are worth looking up for a variable. The filter still has the last word. */
function candidatesIn(condition: Expression, isBoundHere: (name: string) => boolean, translator: Translator): PlanOf<'equality-lookup'>[] {
  return comparisonsIn(condition, translator).filter(isEquality).flatMap(({ inner, operator, outers }) => {
    const variable = inner.subType === 'term' && inner.term.termType === 'Variable' ? inner.term.value : undefined;
    const reads = outers.flatMap(readVariables);
    return variable !== undefined && isBoundHere(variable) && !reads.includes(variable) ?
      { type: 'equality-lookup', variable, outers, reads, byValue: operator === '=' } :
      [];
  });
}

/**
 * A join that leaves its order to each row. Nothing if there is no choice to leave.
 * @param conditions Those that all of the results must meet. It tests the ones in `tests` itself.
 */
export function translateAdaptiveJoin(
  operands: Operation[],
  conditions: Expression[],
  tests: Expression[],
  scope: InjectedScope,
  translator: Translator,
): Plan | undefined {
  const isBoundHere = (name: string): boolean => !scope.alwaysBound.has(name) && operands.some(operand => isAlwaysBound(operand, name));
  const candidates = conditions.flatMap(condition => candidatesIn(condition, isBoundHere, translator));
  if (operands.length + candidates.length < 2) {
    return undefined;
  }
  const uses = new Map<string, number>();
  operands.forEach(operand => inScope(operand).forEach(name => uses.set(name, (uses.get(name) ?? 0) + 1)));
  const isShared = (name: string, own: Set<string>): boolean =>
    (uses.get(name) ?? 0) > Number(own.has(name)) || candidates.some(({ variable }) => variable === name);
  const parts = operands.map((operand) => {
    const own = inScope(operand);
    const visible = [...visibleVariables(operand)];
    const maybeBound = new Set(visible.filter(name => scope.maybeBound.has(name) || isShared(name, own)));
    const alwaysBound = new Set(visible.filter(name => scope.alwaysBound.has(name)));
    return {
      plan: translator.translate(operand, { ...scope, maybeBound, alwaysBound, repeated: true }),
      variables: [...own],
      binds: [...own].filter(name => isAlwaysBound(operand, name)),
    };
  });
  return {
    type: 'adaptive-join',
    operands: [...candidates.map(plan => ({ plan, variables: [plan.variable], binds: [plan.variable] })), ...parts],
    filters: tests.map(expression => ({
      plan: { type: 'filter', condition: { expression, exists: [] } },
      needs: readVariables(expression).filter(name => uses.has(name) && !scope.alwaysBound.has(name)),
    })),
    injected: [...scope.maybeBound].filter(name => uses.has(name)),
  };
}
