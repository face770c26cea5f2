import type { Grouping } from '../planner/plan';
import type { Atom } from '../rows/atom';
import { BestInRange } from '../rows/best';
import type { Row } from '../rows/row';
import { atomOf, TRUE } from '../values/outcome';
import { extreme, Total } from '../values/standard/aggregates';
import { exact } from '../values/standard/numbers';
import { Decimal, Kind, type Value } from '../values/standard/value';
import { compileNow } from './formula';
import type { Range, Shelf } from './indexed';
import type { Site } from './run';

type Column = (ranges: Range[]) => Atom | undefined;

/** Gives for any range how many of some items pass a test. */
function counter<T>(items: T[], test: (item: T) => boolean): (start: number, end: number) => number {
  const before = new Int32Array(items.length + 1);
  items.forEach((item, position) => before[position + 1] = before[position] + Number(test(item)));
  return (start, end) => before[end] - before[start];
}

function perShelf<T>(make: (shelf: Shelf) => T): (shelf: Shelf) => T {
  const made = new WeakMap<Shelf, T>();
  return shelf => made.get(shelf) ?? made.set(shelf, make(shelf)).get(shelf)!;
}

/** A difference of two running sums is exact for integers and decimals. For floats it is not, so those are added one by one. */
function adder(values: (Value | undefined)[], { run }: Site): (total: Total, start: number, end: number) => void {
  const isExact = (value: Value | undefined): value is Value => value !== undefined && value.kind <= Kind.Decimal;
  const exacts = counter(values, isExact);
  const decimals = counter(values, value => value?.kind === Kind.Decimal);
  const before = [new Decimal(0)];
  values.forEach((value, position) => before.push(isExact(value) ? before[position].plus(value.exact) : before[position]));
  return (total, start, end) => {
    if (exacts(start, end) === end - start) {
      const sum = exact(before[end].minus(before[start]), decimals(start, end) > 0 ? Kind.Decimal : Kind.Integer);
      total.addSum(run.semantics.standard!(sum), end - start);
      return;
    }
    for (let position = start; position < end; position++) {
      total.addSum(values[position]!, 1);
    }
  };
}

function buildColumn({ aggregate: { aggregator }, formula }: Grouping['columns'][number], site: Site): Column {
  const { order, standard } = site.run.semantics;
  const argument = formula ? compileNow(formula.expression, site) : (): Atom => TRUE;
  const atomsOf = perShelf(({ entries }) => entries.map(({ row }) => atomOf(argument(row))));
  const boundOf = perShelf(shelf => counter(atomsOf(shelf), Boolean));
  if (aggregator === 'count') {
    return ranges => exact(ranges.reduce((sum, { shelf, start, end }) => sum + boundOf(shelf)(start, end), 0), Kind.Integer);
  }
  const hasError = (ranges: Range[]): boolean => ranges.some(({ shelf, start, end }) => boundOf(shelf)(start, end) < end - start);
  if (aggregator === 'sum' || aggregator === 'avg') {
    const adderOf = perShelf(shelf => adder(atomsOf(shelf).map(atom => atom && standard!(atom)), site));
    return (ranges) => {
      if (hasError(ranges)) {
        return undefined;
      }
      const total = new Total(standard!, aggregator === 'avg');
      ranges.forEach(({ shelf, start, end }) => adderOf(shelf)(total, start, end));
      return total.result();
    };
  }
  const sign = aggregator === 'max' ? 1 : -1;
  const bestOf = perShelf((shelf) => {
    const [atoms, { entries }] = [atomsOf(shelf), shelf];
    return new BestInRange(atoms.length, (a, b) => sign * order(atoms[b], atoms[a]) || entries[a].arrival - entries[b].arrival);
  });
  return (ranges) => {
    const best = extreme(order, sign);
    (hasError(ranges) ? [] : ranges)
      .map(({ shelf, start, end }) => ({ shelf, at: bestOf(shelf).find(start, end) }))
      .sort((a, b) => a.shelf.entries[a.at].arrival - b.shelf.entries[b.at].arrival)
      .forEach(({ shelf, at }) => best.add(atomsOf(shelf)[at]!));
    return best.result() as Atom | undefined;
  };
}

/** Gives the one group that some ranges make, if any, without reading them. Nothing if they could make several. */
export function buildTotals({ keys, columns }: Grouping, site: Site): (injected: Row, ranges: Range[]) => Row[] | undefined {
  const { slots } = site.run;
  const fixed = slots.ofAll(keys);
  const targets = slots.ofAll(columns.map(({ aggregate }) => aggregate.variable.value));
  const built = columns.map(column => buildColumn(column, site));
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
