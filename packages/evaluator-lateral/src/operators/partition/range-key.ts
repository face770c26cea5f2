// Sorts the solutions of a range index by one expression, and finds those that meet the inequalities on that expression.
import { build, mapExpression } from '@comunica-lateral/algebra-lateral/internal';
import type { Inequality } from '../../planner/plan/nodes';
import type { Task } from '../../rows/pausable';
import type { Row } from '../../rows/row';
import type { RowTerm } from '../../rows/row-term';
import { SegmentTree } from '../../rows/segment-tree';
import { firstNear, searchNumbers } from '../../rows/sort';
import { inverse, pickNumbers, sortPositions } from '../../rows/sort-positions';
import type { TermColumn } from '../../rows/term-column';
import { type CompiledExpression, Failure } from '../../values/outcome';
import { isSameExpression } from '../../values/same-expression';
import { compare } from '../../values/standard/compare';
import { comparesByNumber, comparisonClass, exactLimit, keepsOrder, scalingKeepsOrder } from '../../values/standard/index-keys';
import type { ValueOf } from '../../values/standard/parse';
import { isDateOrTime, Kind, type Value } from '../../values/standard/value';
import { valueColumnOf } from '../../values/standard/value-column';
import type { BuildContext } from '../context';
import { compileSync, isTrue } from '../expression/expression';
import type { Bucket } from './buckets';
import { buildColumnEvaluator, type ColumnEvaluator, type SolutionTable } from './solution-table';

/** Stretches of a range index's rows: the start of the first and the position after its end, then the same of the second, and so on. */
export type Ranges = number[];

/** The values of one key, by the positions of the solutions in the input. */
export interface KeyValues {
  terms: TermColumn;
  numbers: number[];
  /** The comparison class of each value, unless all have the same. It is `undefined` for one that meets no inequality. */
  classes: (string | number | undefined)[] | undefined;
  /** The most decimal places that a value has. It is infinite if equal numbers may stand for different values, as those of strings do. */
  places: number;
}

/** The values of one key in a range index. Within each bucket they are in ascending order, and a value's place is called its rank. */
export interface SortedKey {
  terms: TermColumn;
  numbers: number[];
  places: number;
  /** Any one of the values, if they are all in one bucket. */
  sample: Value | undefined;
  /** Absent for the first key, whose ranks are the positions of the rows. Otherwise each row's rank, and two trees to search them. */
  ranks?: { byPosition: number[]; lowest: SegmentTree; highest: SegmentTree };
}

type Factor = NonNullable<Inequality['factor']> & { compiled: CompiledExpression };

/** An inequality, compiled. */
interface Bound {
  /** The condition holds from some value of the key on. Otherwise it holds up to some value. */
  isLower: boolean;
  /** The first rank after the boundary has a value above the limit, and not equal to it. */
  skipsEqual: boolean;
  /** The limit is the sum of these, each with its sign. All but the first stand on the key's side in the condition. */
  probes: CompiledExpression[];
  signs: number[];
  /** Nothing but sums and differences were undone, so the limit may be exact. */
  isSum: boolean;
  factor: Factor | undefined;
  /** The condition, with the key replaced by {@link RangeKey.candidate}. */
  condition: CompiledExpression;
}

/** The space keeps the name apart from every variable of a query. */
const KEY = 'range key';

/**
 * One expression that a partition is sorted by, with the inequalities that test it.
 *
 * In `?t - ?s <= ?d`, the key `?s` is compared with the limit `?t - ?d`. For some types that limit is only a guess, since moving a term
 * across the comparison may round differently, or be a type error. The condition as it was written then decides, on the values around
 * the guess.
 */
export class RangeKey {
  private readonly evaluate: ColumnEvaluator;
  private readonly bounds: Bound[];
  private readonly valueOf: ValueOf;
  /** The value of the key for which a condition is being tested. */
  private candidate!: RowTerm;
  /** A key that has no order may still meet the inequalities. */
  private readonly keepsUnordered: boolean;

  public constructor(inequalities: Inequality[], private readonly context: BuildContext) {
    const { indexed } = inequalities[0];
    const key = build.term(build.DF.variable(KEY));
    const parameters = new Map([[KEY, (): RowTerm => this.candidate]]);
    this.valueOf = context.execution.semantics.standardValueOf!;
    this.keepsUnordered = inequalities.every(({ includesEquality }) => includesEquality);
    this.evaluate = buildColumnEvaluator(indexed, context);
    this.bounds = inequalities.map(({ condition, operator, probes, signs, factor, isNegative }) => ({
      isLower: operator.startsWith('>'),
      skipsEqual: operator === '>' || operator === '<=',
      probes: probes.map(probe => compileSync(probe, context)),
      signs,
      isSum: !factor && !isNegative,
      factor: factor && { ...factor, compiled: compileSync(factor.expression, context) },
      condition: compileSync(mapExpression(condition, part => isSameExpression(part, indexed) ? key : undefined), context, parameters),
    }));
  }

  /** Computes the key for each solution. */
  public* read(solutions: SolutionTable): Task<KeyValues> {
    const terms = yield* this.evaluate(solutions);
    const { numbers, shapes } = valueColumnOf(terms, this.valueOf);
    let commonClass: ReturnType<typeof comparisonClass>;
    let classes: KeyValues['classes'];
    let places = 0;
    for (let position = 0; position < shapes.length; position++) {
      const shape = shapes[position];
      const ownClass = shape && (comparisonClass(shape, numbers[position]) ?? (this.keepsUnordered ? 'unordered' : undefined));
      commonClass ??= ownClass;
      if (classes || ownClass === undefined || ownClass !== commonClass) {
        (classes ??= new Array<typeof ownClass>(position).fill(commonClass)).push(ownClass);
      }
      numbers[position] ||= 0;
      places = !shape || (shape.isExact && shape.kind !== Kind.String) ? Math.max(places, shape?.places ?? 0) : Number.POSITIVE_INFINITY;
    }
    return { terms, numbers, classes, places };
  }

  /**
   * Sorts the values of each bucket.
   * @param inputPositions The solutions in the order of the index. The first key sorts this list in place, and any other leaves it alone.
   */
  public* sort({ terms, numbers, places }: KeyValues, inputPositions: number[], buckets: Bucket[], isFirst: boolean): Task<SortedKey> {
    const sorted = isFirst ? inputPositions : inputPositions.slice();
    const compareAt = (a: number, b: number): number => compare(terms.at(a)!, terms.at(b)!, this.valueOf)!;
    const order = { numbers, breakTie: Number.isFinite(places) ? undefined : compareAt };
    for (const { start, end } of buckets) {
      yield* sortPositions(sorted, start, end, order, this.context.execution.timeSlice);
    }
    const ranksByInputPosition = isFirst ? undefined : inverse(sorted, numbers.length);
    const byPosition = ranksByInputPosition && inputPositions.map(position => ranksByInputPosition[position]);
    return {
      terms: terms.pick(sorted),
      numbers: pickNumbers(numbers, sorted),
      places,
      sample: buckets.length === 1 ? this.valueOf(terms.at(sorted[0])!) : undefined,
      ranks: byPosition &&
        { byPosition, lowest: new SegmentTree(byPosition), highest: new SegmentTree(byPosition.map(rank => 0 - rank)) },
    };
  }

  /** Keeps the rows that meet this key's inequalities, of some ranges within one bucket. The array may be changed. */
  public narrow(given: Ranges, key: SortedKey, bucket: Bucket, row: Row): Ranges {
    const { bounds } = this;
    let ranges = given;
    let { start, end } = bucket;
    for (let position = 0; position < bounds.length && start < end; position++) {
      const bound = bounds[position];
      const sample = key.sample ?? this.valueOf(key.terms.at(start)!);
      const multiplier = bound.factor ? this.multiplierOf(bound.factor, sample, key, row) : 1;
      const boundary = multiplier === undefined ? undefined : this.boundaryOf(bound, multiplier, sample, key, start, end, row);
      if (boundary === undefined) {
        ranges = this.testEach(ranges, bound, key, row);
      } else if (isLowerAfter(bound, multiplier!)) {
        start = boundary;
      } else {
        end = boundary;
      }
    }
    if (!key.ranks || start >= end) {
      return clip(ranges, start, end);
    }
    const { lowest, highest } = key.ranks;
    ranges = start > bucket.start ? rangesBelow(ranges, 1 - start, highest, lowest) : ranges;
    return end < bucket.end ? rangesBelow(ranges, end, lowest, highest) : ranges;
  }

  private holds({ condition }: Bound, rowTerm: RowTerm, row: Row): boolean {
    this.candidate = rowTerm;
    return isTrue(condition(row), this.context.execution.semantics);
  }

  /** The rank at which an inequality starts or stops to hold. It is `undefined` if the condition may change more than once. */
  private boundaryOf(
    bound: Bound,
    multiplier: number,
    sample: Value,
    key: SortedKey,
    start: number,
    end: number,
    row: Row,
  ): number | undefined {
    const { probes, signs, isSum, factor } = bound;
    if (sample.kind > Kind.String) {
      return undefined;
    }
    const isLower = isLowerAfter(bound, multiplier);
    let limit = 0;
    let other!: Value;
    let value!: Value;
    for (let position = 0; position < probes.length; position++) {
      const outcome = probes[position](row);
      if (outcome instanceof Failure) {
        return isLower ? end : start;
      }
      value = this.valueOf(outcome);
      if (position === 0) {
        other = value;
      } else if (!keepsOrder(sample, value) || (factor && position < factor.probeCount && isDateOrTime(value))) {
        // A date plus a multiple of the key may be out of range at both ends.
        return undefined;
      }
      limit += signs[position] * value.number * (factor && position < factor.probeCount ? multiplier : 1);
    }
    const moved = probes.length === 2 && isSum ? exactLimit(sample, other, value, signs[0], signs[1]) : undefined;
    const guess = searchNumbers(key.numbers, start, end, moved ?? limit, bound.skipsEqual === (multiplier > 0));
    const isCertain = Number.isFinite(key.places) && isSum &&
      (probes.length === 1 ? comparesByNumber(sample, other) : moved !== undefined);
    return isCertain ? guess : this.verify(guess, bound, isLower, key, start, end, row);
  }

  /** What a moved factor multiplies the limit by, or `undefined` if the factor may change the order of the keys. */
  private multiplierOf({ compiled, isDivisor }: Factor, sample: Value, { places }: SortedKey, row: Row): number | undefined {
    const outcome = compiled(row);
    if (outcome instanceof Failure) {
      // The condition is an error for every key, which any search will find.
      return 1;
    }
    const value = this.valueOf(outcome);
    return scalingKeepsOrder(sample, places, value) ? isDivisor ? value.number : 1 / value.number : undefined;
  }

  private verify(guess: number, bound: Bound, isLower: boolean, { terms }: SortedKey, start: number, end: number, row: Row): number {
    return firstNear(guess, start, end, rank => this.holds(bound, terms.at(rank)!, row) === isLower);
  }

  /** Keeps the rows that meet an inequality by testing each of them. */
  private testEach(ranges: Ranges, bound: Bound, { terms, ranks }: SortedKey, row: Row): Ranges {
    const kept: Ranges = [];
    for (let at = 0; at < ranges.length; at += 2) {
      this.context.execution.timeSlice.work += ranges[at + 1] - ranges[at];
      for (let position = ranges[at]; position < ranges[at + 1]; position++) {
        if (!this.holds(bound, terms.at(ranks ? ranks.byPosition[position] : position)!, row)) {
          continue;
        }
        if (kept.at(-1) === position) {
          kept[kept.length - 1]++;
        } else {
          kept.push(position, position + 1);
        }
      }
    }
    return kept;
  }
}

/** Whether an inequality is a lower bound once its limit has been multiplied. A negative multiplier turns it around. */
function isLowerAfter({ isLower }: Bound, multiplier: number): boolean {
  return isLower === (multiplier > 0);
}

/** The parts of some ranges that lie from `start` up to `end`. */
function clip(ranges: Ranges, start: number, end: number): Ranges {
  let length = 0;
  for (let at = 0; at < ranges.length; at += 2) {
    ranges[length] = Math.max(ranges[at], start);
    ranges[length + 1] = Math.min(ranges[at + 1], end);
    length += ranges[length] < ranges[length + 1] ? 2 : 0;
  }
  return length === ranges.length ? ranges : ranges.slice(0, length);
}

/** The parts of some ranges in which a tree's numbers are below a limit. `negated` has the same numbers with the other sign. */
function rangesBelow(ranges: Ranges, limit: number, tree: SegmentTree, negated: SegmentTree): Ranges {
  const kept: Ranges = [];
  for (let at = 0; at < ranges.length; at += 2) {
    const end = ranges[at + 1];
    for (let start = tree.firstBelow(limit, ranges[at], end); start < end;) {
      const stop = negated.firstBelow(1 - limit, start + 1, end);
      kept.push(start, stop);
      start = tree.firstBelow(limit, stop + 1, end);
    }
  }
  return kept;
}
