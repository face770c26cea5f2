import { type Expression, inScope, isAlwaysBound, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import { comparisonsIn, isEquality, isSameExpression } from '../analysis/comparisons';
import { readVariables } from '../analysis/expressions';
import { anywhereIn, hasMinus, isVolatile } from '../analysis/operations';
import type { PlanningContext } from '../context';
import type { Comparison, InjectedScope, PlanOf } from '../plan/nodes';

const hasOrder = anywhereIn(({ type }) => type === 'orderby');

interface Found {
  node: Omit<PlanOf<'partition-index'>, 'input' | 'residual'>;
  /** The conditions that its indexes answer. */
  conditions: Expression[];
  /** Whether a condition is the same for all rows of one partition, so that it is tested before the indexing. */
  isInside: (condition: Expression) => boolean;
}

/**
 * Finds the conditions that compare the solutions of an operation with something of the row that it cannot see itself.
 * Rows that differ only in that can share one evaluation, hashed for the equalities and sorted for an inequality.
 */
export function findPartitionIndex(
  operation: Operation,
  conditions: Expression[],
  scope: InjectedScope,
  isSettled: (name: string) => boolean,
  context: PlanningContext,
): Found | undefined {
  if (conditions.length === 0 || !scope.repeated || isVolatile(operation) || hasMinus(operation) || hasOrder(operation)) {
    return undefined;
  }
  const visible = visibleVariables(operation);
  const output = inScope(operation);
  const isForeign = (name: string): boolean => scope.maybeBound.has(name) && !visible.has(name);
  const isFixed = (name: string): boolean => scope.alwaysBound.has(name) || (!output.has(name) && isSettled(name));
  const comparisons = conditions.flatMap(condition => comparisonsIn(condition, context).filter(({ inner, outers }) => {
    const reads = outers.flatMap(readVariables);
    return !readVariables(inner).some(isForeign) && !readVariables(inner).every(isFixed) && reads.every(isFixed) && reads.some(isForeign);
  }).slice(0, 1));
  if (comparisons.length === 0) {
    return undefined;
  }
  const equalities = comparisons.filter(isEquality);
  const inequalities = comparisons.filter(each => !isEquality(each));
  const bounds = inequalities
    .map(one => inequalities.filter(other => isSameExpression(one.inner, other.inner)))
    .reduce((most: Comparison[], each) => each.length > most.length ? each : most, []);
  const key = [...visible].filter(name => scope.maybeBound.has(name));
  const bound = [...visible].filter(name => scope.alwaysBound.has(name) || isAlwaysBound(operation, name));
  return {
    node: { type: 'partition-index', key, output: [...output], bound, equalities, bounds },
    conditions: [...equalities, ...bounds].map(({ condition }) => condition),
    isInside: condition => conditions.includes(condition) && !readVariables(condition).some(isForeign),
  };
}
