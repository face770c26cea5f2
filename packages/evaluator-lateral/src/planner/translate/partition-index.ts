// Recognizes the filters that an index can answer, where a right side compares its solutions with the left row.
import { type Expression, inScope, isAlwaysBound, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import { comparisonsIn, isEquality, isSameExpression } from '../analysis/comparisons';
import { readVariables } from '../analysis/expressions';
import { anywhereIn, hasMinus, isVolatile } from '../analysis/operations';
import type { PlanningContext } from '../context';
import type { Comparison, InjectedScope, PlanOf } from '../plan/nodes';

const hasOrder = anywhereIn(({ type }) => type === 'orderby');

interface PartitionIndexMatch {
  node: Omit<PlanOf<'partition-index'>, 'input' | 'residual'>;
  /** The conditions that the index answers. */
  conditions: Expression[];
  /** Whether a condition is the same for all injected rows with one key, so that it can be tested before the indexing. */
  isTestedBeforeIndexing: (condition: Expression) => boolean;
}

/**
 * Finds the conditions that compare the solutions of an operation with a value of the injected row that the operation does not use.
 * Rows that differ only in such values can share one evaluation, which is hashed for the equalities and sorted for the inequalities.
 *
 *     ?e :user ?k . ?e :at ?u FILTER(?u < ?t), with ?k and ?t injected    →    partition-index(for each ?k, by binary search ?u < ?t)
 *
 * @param isSettled Whether no later operand of the join can change what a row has for a variable.
 * @returns `undefined` if there is no such condition, or if an evaluation cannot be shared.
 */
export function findPartitionIndex(
  operation: Operation,
  conditions: Expression[],
  scope: InjectedScope,
  isSettled: (name: string) => boolean,
  context: PlanningContext,
): PartitionIndexMatch | undefined {
  if (conditions.length === 0 || !scope.repeated || isVolatile(operation) || hasMinus(operation) || hasOrder(operation)) {
    return undefined;
  }
  const visible = visibleVariables(operation);
  const output = inScope(operation);
  // Only the injected row has such a variable: the operation does not use it.
  const isOuterOnly = (name: string): boolean => scope.maybeBound.has(name) && !visible.has(name);
  // Such a variable has one value for all solutions of one injected row.
  const isFixed = (name: string): boolean => scope.alwaysBound.has(name) || (!output.has(name) && isSettled(name));
  const comparisons = conditions.flatMap(condition => comparisonsIn(condition, context).filter(({ indexed, probes }) => {
    const reads = probes.flatMap(readVariables);
    const indexedReads = readVariables(indexed);
    return !indexedReads.some(isOuterOnly) && !indexedReads.every(isFixed) && reads.every(isFixed) && reads.some(isOuterOnly);
  }).slice(0, 1));
  if (comparisons.length === 0) {
    return undefined;
  }
  const equalities = comparisons.filter(isEquality);
  const inequalities = comparisons.filter(each => !isEquality(each));
  // A partition is sorted by one expression: the one that the most inequalities test.
  const rangeConditions = inequalities
    .map(one => inequalities.filter(other => isSameExpression(one.indexed, other.indexed)))
    .reduce((most: Comparison[], each) => each.length > most.length ? each : most, []);
  const key = [...visible].filter(name => scope.maybeBound.has(name));
  const bound = [...visible].filter(name => scope.alwaysBound.has(name) || isAlwaysBound(operation, name));
  return {
    node: { type: 'partition-index', key, output: [...output], bound, equalities, rangeConditions },
    conditions: [...equalities, ...rangeConditions].map(({ condition }) => condition),
    isTestedBeforeIndexing: condition => conditions.includes(condition) && !readVariables(condition).some(isOuterOnly),
  };
}
