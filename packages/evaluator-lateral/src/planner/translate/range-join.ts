// Recognizes the filters that an index can answer, where a right side compares its solutions with the left row.
import { type Expression, inScope, isAlwaysBound, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import { isSameExpression } from '../../values/same-expression';
import { comparisonsIn, isEquality } from '../analysis/comparisons';
import { readVariables } from '../analysis/expressions';
import { asInequalities, rearrangements } from '../analysis/inequalities';
import { anywhereIn, hasMinus, isVolatile } from '../analysis/operations';
import type { PlanningContext } from '../context';
import type { Comparison, Inequality, InjectedScope, PlanOf } from '../plan/nodes';

const hasOrder = anywhereIn(({ type }) => type === 'orderby');

/** Whether injected rows with the same key can share one evaluation of an operation, in any order. */
export function isShareable(operation: Operation): boolean {
  return !isVolatile(operation) && !hasMinus(operation) && !hasOrder(operation);
}

interface RangeJoinMatch {
  node: Omit<PlanOf<'range-join'>, 'input' | 'residual'>;
  /** The conditions that the index answers. */
  conditions: Expression[];
  /** Whether a condition is the same for all injected rows with one key, so that it can be tested before the indexing. */
  isTestedBeforeIndexing: (condition: Expression) => boolean;
}

/** A partition is sorted by at most this many expressions. Inequalities on any others are tested on what the index gives. */
const MAX_RANGE_KEYS = 3;

/**
 * Groups inequalities by the expression that they test, the largest group first. Each condition has a list of readings, of which the
 * one is taken that it has in common with the most others. Among equals, that is the one with the fewest terms moved.
 */
function groupByKey(conditions: Inequality[][]): Inequality[][] {
  const groups: Inequality[][] = [];
  for (let rest = conditions.filter(readings => readings.length > 0); rest.length > 0 && groups.length < MAX_RANGE_KEYS;) {
    const candidates = rest;
    const largest = candidates.slice(0, MAX_RANGE_KEYS ** 2).flat()
      .map(({ indexed }) => candidates.flatMap(readings => readings.find(each => isSameExpression(each.indexed, indexed)) ?? []))
      .reduce((most, group) => group.length > most.length ? group : most);
    groups.push(largest);
    rest = candidates.filter(readings => !readings.some(each => largest.includes(each)));
  }
  return groups;
}

/**
 * Finds the conditions that compare the solutions of an operation with a value of the injected row that the operation does not use.
 * Rows that differ only in such values can share one evaluation, which is hashed for the equalities and sorted for the inequalities.
 *
 *     ?e :user ?k . ?e :at ?u FILTER(?u < ?t), with ?k and ?t injected    →    range-join(for each ?k, by binary search ?u < ?t)
 *
 * @param isSettled Whether no later operand of the join can change what a row has for a variable.
 * @param sortKey The first key of an ORDER BY above. If it reads the injected row, the solutions are worth an index without any condition.
 * @returns `undefined` if there is no such condition, or if an evaluation cannot be shared.
 */
export function findRangeJoin(
  operation: Operation,
  conditions: Expression[],
  scope: InjectedScope,
  isSettled: (name: string) => boolean,
  context: PlanningContext,
  sortKey?: Expression,
): RangeJoinMatch | undefined {
  if ((conditions.length === 0 && !sortKey) || !scope.repeated || !isShareable(operation)) {
    return undefined;
  }
  const visible = visibleVariables(operation);
  const output = inScope(operation);
  // Only the injected row has such a variable: the operation does not use it.
  const isOuterOnly = (name: string): boolean => scope.maybeBound.has(name) && !visible.has(name);
  // Such a variable has one value for all solutions of one injected row.
  const isFixed = (name: string): boolean => scope.alwaysBound.has(name) || (!output.has(name) && isSettled(name));
  const hasOneValue = (expression: Expression): boolean => readVariables(expression).every(isFixed);
  const isUsable = ({ indexed, probes, condition }: Comparison): boolean => !readVariables(indexed).some(isOuterOnly) &&
    !hasOneValue(indexed) && probes.every(hasOneValue) && readVariables(condition).some(isOuterOnly);
  const readings = conditions.map(condition => comparisonsIn(condition, context));
  const equalities = readings.flatMap(each => each.filter(isEquality).filter(isUsable).slice(0, 1));
  const hasOwnArithmetic = ['+', '-', '*', '/', 'uminus'].every(context.implementsFunction);
  const solved = (comparisons: Comparison[]): Inequality[] =>
    comparisons.flatMap(each => rearrangements(each, hasOneValue).slice(0, hasOwnArithmetic ? undefined : 1)).filter(isUsable);
  // For each condition, the inequalities that it stands for, and for each of those its usable readings.
  const inequalities = readings.map((each) => {
    if (!each.some(isEquality)) {
      return [solved(each)];
    }
    const halves = each.some(isUsable) || !hasOwnArithmetic ? [] : each.map(reading => asInequalities(reading).map(half => solved([half])));
    return halves.find(pair => pair.length > 0 && pair[0].length > 0) ?? [];
  });
  const rangeKeys = groupByKey(inequalities.flat());
  const isIndexed = (candidates: Inequality[]): boolean => rangeKeys.some(group => group.some(each => candidates.includes(each)));
  const byRange = conditions.filter((_, position) => inequalities[position].length > 0 && inequalities[position].every(isIndexed));
  const isDistance = sortKey !== undefined && readVariables(sortKey).some(isOuterOnly) && !hasOneValue(sortKey);
  if (equalities.length + rangeKeys.length === 0 && !isDistance) {
    return undefined;
  }
  const key = [...visible].filter(name => scope.maybeBound.has(name));
  const bound = [...output].filter(name => isAlwaysBound(operation, name));
  return {
    node: { type: 'range-join', key, output: [...output], bound, injected: [...scope.alwaysBound], equalities, rangeKeys },
    conditions: [...equalities.map(({ condition }) => condition), ...byRange],
    isTestedBeforeIndexing: condition => conditions.includes(condition) && !readVariables(condition).some(isOuterOnly),
  };
}
