import type { Grouping } from '../../planner/plan/nodes';
import type { Row } from '../../rows/row';
import type { RowTerm } from '../../rows/row-term';
import { SegmentTree } from '../../rows/segment-tree';
import { rowTermOf, TRUE } from '../../values/outcome';
import { extreme, SumAccumulator } from '../../values/standard/aggregates';
import { exactNumberTerm } from '../../values/standard/numbers';
import { Decimal, Kind, type Value } from '../../values/standard/value';
import type { BuildContext } from '../context';
import { compileSync } from '../expression/expression';
import type { Bucket, IndexRange } from './range-index';

type Column = (ranges: IndexRange[]) => RowTerm | undefined;

/** Gives for any range how many of some items pass a test. */
function counter<T>(items: T[], test: (item: T) => boolean): (start: number, end: number) => number {
  const before = new Int32Array(items.length + 1);
  items.forEach((item, position) => before[position + 1] = before[position] + Number(test(item)));
  return (start, end) => before[end] - before[start];
}

function perBucket<T>(make: (bucket: Bucket) => T): (bucket: Bucket) => T {
  const made = new WeakMap<Bucket, T>();
  return bucket => made.get(bucket) ?? made.set(bucket, make(bucket)).get(bucket)!;
}

/** A difference of two running sums is exact for integers and decimals. For floats it is not, so those are added one by one. */
function adder(values: (Value | undefined)[], { execution }: BuildContext): (total: SumAccumulator, start: number, end: number) => void {
  const isExact = (value: Value | undefined): value is Value => value !== undefined && value.kind <= Kind.Decimal;
  const exacts = counter(values, isExact);
  const decimals = counter(values, value => value?.kind === Kind.Decimal);
  const before = [new Decimal(0)];
  values.forEach((value, position) => before.push(isExact(value) ? before[position].plus(value.exact) : before[position]));
  return (total, start, end) => {
    if (exacts(start, end) === end - start) {
      const sum = exactNumberTerm(before[end].minus(before[start]), decimals(start, end) > 0 ? Kind.Decimal : Kind.Integer);
      total.addSum(execution.semantics.standardValueOf!(sum), end - start);
      return;
    }
    for (let position = start; position < end; position++) {
      total.addSum(values[position]!, 1);
    }
  };
}

function buildColumn({ aggregate: { aggregator }, expressionPlan }: Grouping['columns'][number], context: BuildContext): Column {
  const { order, standardValueOf } = context.execution.semantics;
  const argument = expressionPlan ? compileSync(expressionPlan.expression, context) : (): RowTerm => TRUE;
  const rowTermsOf = perBucket(({ entries }) => entries.map(({ row }) => rowTermOf(argument(row))));
  const boundOf = perBucket(bucket => counter(rowTermsOf(bucket), Boolean));
  if (aggregator === 'count') {
    return ranges => exactNumberTerm(ranges.reduce((sum, { bucket, start, end }) => sum + boundOf(bucket)(start, end), 0), Kind.Integer);
  }
  const hasError = (ranges: IndexRange[]): boolean => ranges.some(({ bucket, start, end }) => boundOf(bucket)(start, end) < end - start);
  if (aggregator === 'sum' || aggregator === 'avg') {
    const adderOf = perBucket(bucket => adder(rowTermsOf(bucket).map(rowTerm => rowTerm && standardValueOf!(rowTerm)), context));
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
  const bestOf = perBucket((bucket) => {
    const [rowTerms, { entries }] = [rowTermsOf(bucket), bucket];
    return new SegmentTree(rowTerms.length, (a, b) => sign * order(rowTerms[b], rowTerms[a]) || entries[a].inputPosition - entries[b].inputPosition);
  });
  return (ranges) => {
    const best = extreme(order, sign);
    (hasError(ranges) ? [] : ranges)
      .map(({ bucket, start, end }) => ({ bucket, at: bestOf(bucket).find(start, end) }))
      .sort((a, b) => a.bucket.entries[a.at].inputPosition - b.bucket.entries[b.at].inputPosition)
      .forEach(({ bucket, at }) => best.add(rowTermsOf(bucket)[at]!));
    return best.result() as RowTerm | undefined;
  };
}

/** Gives the one group that some ranges make, if any, without reading them. Nothing if they could make several. */
export function buildRangeAggregates({ keys, columns }: Grouping, context: BuildContext): (injected: Row, ranges: IndexRange[]) => Row[] | undefined {
  const { slots } = context.execution;
  const fixed = slots.ofAll(keys);
  const targets = slots.ofAll(columns.map(({ aggregate }) => aggregate.variable.value));
  const built = columns.map(column => buildColumn(column, context));
  return (injected, ranges) => {
    if (!fixed.every(slot => injected[slot])) {
      return undefined;
    }
    const result = injected.slice();
    built.forEach((column, position) => result[targets[position]] = column(ranges));
    // Without keys there is one group even of no rows. An injected key is still a key (rule 3).
    return ranges.length > 0 || keys.length === 0 ? [result] : [];
  };
}
