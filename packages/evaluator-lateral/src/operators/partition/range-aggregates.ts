// Computes COUNT, SUM, AVG, MIN and MAX over ranges of a range index, from prefix sums and segment trees.
import type { Grouping } from '../../planner/plan/nodes';
import type { Row } from '../../rows/row';
import type { RowTerm } from '../../rows/row-term';
import { SegmentTree } from '../../rows/segment-tree';
import { rowTermOf, TRUE } from '../../values/outcome';
import { minOrMax, SumAccumulator } from '../../values/standard/aggregates';
import { exactNumberTerm } from '../../values/standard/numbers';
import { Decimal, Kind, type Value } from '../../values/standard/value';
import type { BuildContext } from '../context';
import { compileSync } from '../expression/expression';
import type { Bucket, IndexRange } from './range-index';

/** Computes one aggregate over some ranges. `undefined` stands for an error. */
type RangeAggregate = (ranges: IndexRange[]) => RowTerm | undefined;

/** Uses prefix sums to count, in constant time, the items of any range that pass a test. */
function rangeCounter<T>(items: T[], test: (item: T) => boolean): (start: number, end: number) => number {
  const prefixSums = new Int32Array(items.length + 1);
  items.forEach((item, position) => prefixSums[position + 1] = prefixSums[position] + Number(test(item)));
  return (start, end) => prefixSums[end] - prefixSums[start];
}

/** Memoizes a function of a bucket. */
function perBucket<T>(make: (bucket: Bucket) => T): (bucket: Bucket) => T {
  const made = new WeakMap<Bucket, T>();
  return bucket => made.get(bucket) ?? made.set(bucket, make(bucket)).get(bucket)!;
}

/**
 * Gives a function that adds a range of values to a total. For integers and decimals it takes the difference of two prefix sums. For
 * floats that would not be exact, so a range with any other value is added one by one.
 */
function rangeAdder(
  values: (Value | undefined)[],
  { execution }: BuildContext,
): (total: SumAccumulator, start: number, end: number) => void {
  const isExact = (value: Value | undefined): value is Value => value !== undefined && value.kind <= Kind.Decimal;
  const countExact = rangeCounter(values, isExact);
  const countDecimals = rangeCounter(values, value => value?.kind === Kind.Decimal);
  const prefixSums = [new Decimal(0)];
  values.forEach((value, position) => prefixSums.push(isExact(value) ? prefixSums[position].plus(value.exact) : prefixSums[position]));
  return (total, start, end) => {
    if (countExact(start, end) === end - start) {
      const sum = exactNumberTerm(prefixSums[end].minus(prefixSums[start]), countDecimals(start, end) > 0 ? Kind.Decimal : Kind.Integer);
      total.addSum(execution.semantics.standardValueOf!(sum), end - start);
      return;
    }
    for (let position = start; position < end; position++) {
      total.addSum(values[position]!, 1);
    }
  };
}

function buildColumn({ aggregate: { aggregator }, expressionPlan }: Grouping['columns'][number], context: BuildContext): RangeAggregate {
  const { order, standardValueOf } = context.execution.semantics;
  const argument = expressionPlan ? compileSync(expressionPlan.expression, context) : (): RowTerm => TRUE;
  const rowTermsOf = perBucket(({ entries }) => entries.map(({ row }) => rowTermOf(argument(row))));
  const valueCounterOf = perBucket(bucket => rangeCounter(rowTermsOf(bucket), Boolean));
  if (aggregator === 'count') {
    return ranges =>
      exactNumberTerm(ranges.reduce((sum, { bucket, start, end }) => sum + valueCounterOf(bucket)(start, end), 0), Kind.Integer);
  }
  const hasError = (ranges: IndexRange[]): boolean =>
    ranges.some(({ bucket, start, end }) => valueCounterOf(bucket)(start, end) < end - start);
  if (aggregator === 'sum' || aggregator === 'avg') {
    const adderOf = perBucket(bucket => rangeAdder(rowTermsOf(bucket).map(rowTerm => rowTerm && standardValueOf!(rowTerm)), context));
    return (ranges) => {
      if (hasError(ranges)) {
        return undefined;
      }
      const total = new SumAccumulator(standardValueOf!, aggregator === 'avg');
      ranges.forEach(({ bucket, start, end }) => adderOf(bucket)(total, start, end));
      return total.result();
    };
  }
  const sign = aggregator === 'max' ? 1 : -1;
  const treeOf = perBucket((bucket) => {
    const [rowTerms, { entries }] = [rowTermsOf(bucket), bucket];
    return new SegmentTree(rowTerms.length, (a, b) =>
      sign * order(rowTerms[b], rowTerms[a]) || entries[a].inputPosition - entries[b].inputPosition);
  });
  return (ranges) => {
    const best = minOrMax(order, sign);
    // The best of each range is added in input order, so that a tie such as 1 and 1.0 ends as it does without an index.
    (hasError(ranges) ? [] : ranges)
      .map(({ bucket, start, end }) => ({ bucket, at: treeOf(bucket).find(start, end) }))
      .sort((a, b) => a.bucket.entries[a.at].inputPosition - b.bucket.entries[b.at].inputPosition)
      .forEach(({ bucket, at }) => best.add(rowTermsOf(bucket)[at]!));
    return best.result() as RowTerm | undefined;
  };
}

/**
 * Aggregates the entries of some ranges without reading each of them. That needs all keys of the GROUP BY to be injected, so that
 * there is at most one group. Otherwise the result is `undefined`, and the caller must group the entries itself.
 */
export function buildRangeAggregates(
  { keys, columns }: Grouping,
  context: BuildContext,
): (injected: Row, ranges: IndexRange[]) => Row[] | undefined {
  const { slots } = context.execution;
  const keySlots = slots.ofAll(keys);
  const targets = slots.ofAll(columns.map(({ aggregate }) => aggregate.variable.value));
  const aggregates = columns.map(column => buildColumn(column, context));
  return (injected, ranges) => {
    if (!keySlots.every(slot => injected[slot])) {
      return undefined;
    }
    const result = injected.slice();
    aggregates.forEach((column, position) => result[targets[position]] = column(ranges));
    // Without GROUP BY there is one group, even of no rows. With GROUP BY, no rows give no group, also if the key is injected (rule 3
    // in docs/semantics.md).
    return ranges.length > 0 || keys.length === 0 ? [result] : [];
  };
}
