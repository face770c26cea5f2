// Computes COUNT, SUM, AVG, MIN and MAX over ranges of a range index, from prefix sums and segment trees.
import { readVariables } from '../../planner/analysis/expressions';
import type { Grouping } from '../../planner/plan/nodes';
import { EMPTY, type Task } from '../../rows/pausable';
import type { Row } from '../../rows/row';
import type { RowTerm } from '../../rows/row-term';
import { TermColumn } from '../../rows/term-column';
import { integerTerm } from '../../values/standard/numbers';
import { buildUnboundWarning } from '../aggregate/unbound-warning';
import type { BuildContext } from '../context';
import type { RangeIndex } from './range-index';
import type { Ranges } from './range-key';
import { rangeCounter, rangeSummer } from './range-sums';
import { buildRanker, sizeOf } from './ranking';
import { buildColumnEvaluator } from './solution-table';

/** Computes one aggregate over some ranges. `undefined` stands for an error. */
type RangeAggregate = (ranges: Ranges) => RowTerm | undefined;

/** Gives a function that prepares one aggregate for an index. */
function buildColumn(
  { aggregate, expressionPlan }: Grouping['columns'][number],
  context: BuildContext,
): (index: RangeIndex) => Task<RangeAggregate> {
  const { semantics: { standardValueOf }, timeSlice } = context.execution;
  const { aggregator } = aggregate;
  const inputs = context.execution.slots.ofAll(expressionPlan ? readVariables(expressionPlan.expression) : []);
  const warnOfUnbound = buildUnboundWarning(aggregate, context.execution);
  const argument = expressionPlan && buildColumnEvaluator(expressionPlan.expression, context);
  const isMinOrMax = aggregator === 'min' || aggregator === 'max';
  // Ties are ranked in input order, so that one such as 1 and 1.0 ends as it does without an index.
  const rank = isMinOrMax && buildRanker([{ expressionPlan: expressionPlan!, descending: aggregator === 'max' }], context);

  return function* (index: RangeIndex): Task<RangeAggregate> {
    const terms = argument ? yield* argument(index.solutions) : new TermColumn();
    const countErrors = rangeCounter(terms.length, position => !terms.isBound(position));
    if (aggregator === 'count') {
      return ranges => integerTerm(sizeOf(ranges) - countErrors(ranges));
    }
    const countUnbound = rangeCounter(terms.length, position =>
      !terms.isBound(position) && inputs.some(slot => !index.solutions.at(position)[slot]));
    function hasError(ranges: Ranges): boolean {
      const isFailed = countErrors(ranges) > 0;
      if (isFailed && countUnbound(ranges) > 0) {
        warnOfUnbound();
      }
      return isFailed;
    }
    if (rank) {
      const ranking = yield* rank(index);
      return ranges => ranges.length > 0 && !hasError(ranges) ? terms.at(ranking.first(ranges)) : undefined;
    }
    const sum = rangeSummer(terms, aggregator === 'avg', standardValueOf!, size => timeSlice.work += size >> 3);
    return ranges => hasError(ranges) ? undefined : sum(ranges);
  };
}

/** Gives the groups of some ranges for a left row, or `undefined` if the caller must group their rows itself. */
export type RangeGrouping = (injected: Row, ranges: Ranges) => readonly Row[] | undefined;

/**
 * Gives a function that prepares an index to aggregate its ranges without reading each of their rows. That needs all keys of the
 * GROUP BY to be injected, so that there is at most one group.
 */
export function buildRangeAggregates({ keys, columns }: Grouping, context: BuildContext): (index: RangeIndex) => Task<RangeGrouping> {
  const { slots } = context.execution;
  const keySlots = slots.ofAll(keys);
  const targets = slots.ofAll(columns.map(({ aggregate }) => aggregate.variable.value));
  const preparers = columns.map(column => buildColumn(column, context));
  return function* (index: RangeIndex): Task<RangeGrouping> {
    const aggregates: RangeAggregate[] = [];
    for (const prepare of preparers) {
      aggregates.push(yield* prepare(index));
    }
    return (injected, ranges) => {
      for (let position = 0; position < keySlots.length; position++) {
        if (!injected[keySlots[position]]) {
          return undefined;
        }
      }
      // Without GROUP BY there is one group, even of no rows. With GROUP BY, no rows give no group, also if the key is injected (rule 3
      // in docs/semantics.md).
      if (ranges.length === 0 && keys.length > 0) {
        return EMPTY;
      }
      const result = injected.slice();
      for (let position = 0; position < aggregates.length; position++) {
        result[targets[position]] = aggregates[position](ranges);
      }
      return [result];
    };
  };
}
