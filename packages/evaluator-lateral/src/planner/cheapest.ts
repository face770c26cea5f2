import { type Expression, inScope, isAlwaysBound, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import { comparisonsIn, isEquality } from './comparisons';
import type { Plan, PlanOf, Scope } from './plan';
import type { Translator } from './planning';
import { readVariables } from './traits';

/** How many parts are counted for one row, at most. This keeps a huge join from taking quadratic time for each row. */
const MOST_OPTIONS = 24;

/** An equality in a filter tells which terms are worth looking up for a variable. The filter still has the last word. */
function candidatesIn(condition: Expression, isBoundHere: (name: string) => boolean, translator: Translator): PlanOf<'candidates'>[] {
  return comparisonsIn(condition, translator).filter(isEquality).flatMap(({ inner, operator, outers }) => {
    const variable = inner.subType === 'term' && inner.term.termType === 'Variable' ? inner.term.value : undefined;
    const reads = outers.flatMap(readVariables);
    return variable !== undefined && isBoundHere(variable) && !reads.includes(variable) ?
      { type: 'candidates', variable, outers, reads, byValue: operator === '=' } :
      [];
  });
}

/**
 * A join that leaves its order to each row. Nothing if there is no choice to leave.
 * @param conditions Those that all of the results must meet. It tests the ones in `tests` itself.
 */
export function translateCheapest(
  operands: Operation[],
  conditions: Expression[],
  tests: Expression[],
  scope: Scope,
  translator: Translator,
): Plan | undefined {
  const isBoundHere = (name: string): boolean => !scope.certain.has(name) && operands.some(operand => isAlwaysBound(operand, name));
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
    const possible = new Set(visible.filter(name => scope.possible.has(name) || isShared(name, own)));
    const certain = new Set(visible.filter(name => scope.certain.has(name)));
    return {
      plan: translator.translate(operand, { ...scope, possible, certain, repeated: true }),
      variables: [...own],
      binds: [...own].filter(name => isAlwaysBound(operand, name)),
    };
  });
  return {
    type: 'cheapest',
    parts: [...candidates.map(plan => ({ plan, variables: [plan.variable], binds: [plan.variable] })), ...parts],
    tests: tests.map(expression => ({
      plan: { type: 'filter', condition: { expression, exists: [] } },
      needs: readVariables(expression).filter(name => uses.has(name) && !scope.certain.has(name)),
    })),
    given: [...scope.possible].filter(name => uses.has(name)),
  };
}

/** What is open to a row that has been through some parts of a join. */
export interface Choice {
  /** The positions of the tests that it must now pass, and of the parts that it may take next, the likeliest first. */
  tests: number[];
  options: number[];
  /** The options that would only multiply the row, as they share no variable with it or with its neighbours. */
  remote: number[];
}

/** @param done The positions of the parts that the row has been through, in order. */
export function choiceAfter({ parts, tests, given }: PlanOf<'cheapest'>, done: number[]): Choice {
  const isDone = new Set(done);
  const open = [...parts.keys()].filter(position => !isDone.has(position));
  const required = open.filter(position => parts[position].plan.type !== 'candidates');
  const bound = new Set(done.flatMap(position => parts[position].binds));
  const before = new Set(done.slice(0, -1).flatMap(position => parts[position].binds));
  const isDue = (needs: string[]): boolean =>
    (required.length === 0 || needs.every(name => bound.has(name))) && (done.length === 0 ? true : !needs.every(name => before.has(name)));
  const due = [...tests.keys()].filter(position => isDue(tests[position].needs));

  const isKnown = (name: string): boolean => bound.has(name) || given.includes(name);
  const unknown = (position: number): number => parts[position].variables.filter(name => !isKnown(name)).length;
  const check = required.find(position => parts[position].plan.type === 'pattern' && parts[position].variables.every(name => bound.has(name)));
  if (required.length === 0 || check !== undefined) {
    return { tests: due, options: check === undefined ? [] : [check], remote: [] };
  }
  const near = new Set(required.filter(position => parts[position].variables.some(isKnown)));
  const neighbours = new Set([...near].flatMap(position => parts[position].variables));
  const isTested = (position: number): boolean =>
    tests.some(({ needs }) => needs.some(name => !isKnown(name) && parts[position].binds.includes(name)));
  const rank = (position: number): number => (near.has(position) ? 0 : 100) + 2 * unknown(position) - Number(isTested(position));
  const ranked = required.map(position => [rank(position), position]).sort(([a], [b]) => a - b)
    .slice(0, MOST_OPTIONS).map(([, position]) => position);
  const hints = open.filter(position => parts[position].plan.type === 'candidates' && !bound.has(parts[position].binds[0]));
  const options = [...hints, ...ranked];
  return {
    tests: due,
    options,
    remote: near.size === 0 ? [] : ranked.filter(position => !parts[position].variables.some(name => neighbours.has(name))),
  };
}
