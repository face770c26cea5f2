// Adds up the values in ranges of a range index, with the result that adding them one by one would give.
import type { RowTerm } from '../../rows/row-term';
import { searchNumbers } from '../../rows/sort';
import { allPositions } from '../../rows/sort-positions';
import type { TermColumn } from '../../rows/term-column';
import { SumAccumulator, sumOrMean } from '../../values/standard/aggregates';
import { withMonths } from '../../values/standard/durations';
import { exactSum, fits, fixedPoint, POWERS_OF_TEN } from '../../values/standard/fixed-point';
import { floatingPoint } from '../../values/standard/numbers';
import type { ValueOf } from '../../values/standard/parse';
import { Kind, type Value } from '../../values/standard/value';
import { valueColumnOf } from '../../values/standard/value-column';
import type { Ranges } from './range-key';
import { sizeOf } from './ranking';

/** The sum of some numbers over any ranges, in constant time for each range. The numbers must be whole, and all their sums exact. */
export class PrefixSums {
  private readonly sums: number[];

  public constructor(numbers: number[]) {
    this.sums = new Array<number>(numbers.length + 1).fill(0);
    for (let position = 0; position < numbers.length; position++) {
      this.sums[position + 1] = this.sums[position] + numbers[position];
    }
  }

  public over(ranges: Ranges): number {
    let sum = 0;
    for (let at = 0; at < ranges.length; at += 2) {
      sum += this.sums[ranges[at + 1]] - this.sums[ranges[at]];
    }
    return sum;
  }
}

/** Counts the positions below `length` that pass a test, in any ranges. */
export function rangeCounter(length: number, test: (position: number) => boolean): (ranges: Ranges) => number {
  let alike = 0;
  while (alike < length && test(alike) === test(0)) {
    alike++;
  }
  if (alike === length) {
    return length > 0 && test(0) ? sizeOf : (): number => 0;
  }
  const counts = new PrefixSums(allPositions(length).map(position => Number(test(position))));
  return ranges => counts.over(ranges);
}

/** The values that are added. `kinds` has Opaque for a term that is unbound or NaN. */
interface Addends {
  kinds: Kind[];
  numbers: number[];
  /** The most decimal places of an integer, a decimal or a duration. It is infinite if one is long. */
  places: number;
  shapes: (Value | undefined)[];
  valueAt: (position: number) => Value;
}

function addendsOf(terms: TermColumn, valueOf: ValueOf): Addends {
  const { numbers, shapes } = valueColumnOf(terms, valueOf);
  const kinds = new Array<Kind>(terms.length);
  let places = 0;
  for (let position = 0; position < kinds.length; position++) {
    const shape = shapes[position];
    kinds[position] = shape && !Number.isNaN(numbers[position]) ? shape.kind : Kind.Opaque;
    if (shape && (shape.kind <= Kind.Decimal || shape.kind === Kind.Duration)) {
      places = Math.max(places, shape.isExact ? shape.places : Number.POSITIVE_INFINITY);
    }
  }
  return { kinds, numbers, places, shapes, valueAt: position => valueOf(terms.at(position)!) };
}

function sumOfSizes(numbers: number[]): number {
  return numbers.reduce((sum, number) => sum + Math.abs(number), 0);
}

/** Adds the exact values of some kinds by prefix sums. Any other value counts as zero. */
function exactAdder({ kinds, numbers, places, valueAt }: Addends, isAdded: (kind: Kind) => boolean): (ranges: Ranges, kind: Kind) => Value {
  const units = numbers.map((number, position) => isAdded(kinds[position]) ? Math.round(number * POWERS_OF_TEN[places]) : 0);
  if (Number.isFinite(places) && fits(sumOfSizes(units))) {
    const sums = new PrefixSums(units);
    return (ranges, kind) => fixedPoint(kind, sums.over(ranges), places);
  }
  const prefixes = [fixedPoint(Kind.Decimal, 0, 0)];
  kinds.forEach((kind, position) =>
    prefixes.push(isAdded(kind) ? exactSum(Kind.Decimal, prefixes[position], valueAt(position), 1) : prefixes[position]));
  return (ranges, kind) =>
    ranges.reduce((sum, position, at) => exactSum(kind, sum, prefixes[position], at % 2 === 0 ? -1 : 1), fixedPoint(kind, 0, 0));
}

const isExactNumber = (kind: Kind): boolean => kind <= Kind.Decimal;

/** Adds ranges of durations by prefix sums. As in any sum, the result has their type only if they all have the same. */
function durationAdder(addends: Addends): ((ranges: Ranges) => Value) | undefined {
  const { shapes } = addends;
  const months = Array.from(shapes, shape => shape?.months ?? 0);
  if (!fits(sumOfSizes(months))) {
    return undefined;
  }
  const [addSeconds, monthSums] = [exactAdder(addends, kind => kind === Kind.Duration), new PrefixSums(months)];
  const types = ['dayTimeDuration', 'yearMonthDuration'] as const;
  const counters = types.map(type => rangeCounter(shapes.length, position => shapes[position]?.durationType === type));
  return ranges => withMonths(addSeconds(ranges, Kind.Duration), monthSums.over(ranges),
    types.find((_, at) => counters[at](ranges) === sizeOf(ranges)) ?? 'duration');
}

/** Adds doubles in ascending order. It keeps the last range sorted, since a moving window changes little from one left row to the next. */
class SortedWindow {
  private sorted = new Float64Array(8);
  private length = 0;
  /** The range that `sorted` holds. It is empty if that came from several ranges. */
  private start = 0;
  private end = 0;
  /** All positions, in the order of their numbers. */
  private byNumber: number[] | undefined = undefined;

  public constructor(private readonly numbers: number[]) {}

  public sum(ranges: Ranges): number {
    const size = sizeOf(ranges);
    const changes = Math.abs(ranges[0] - this.start) + Math.abs(ranges[1] - this.end);
    if (ranges.length === 2 && changes <= Math.min(size / 2, MAX_CHANGES) && Math.max(size, this.length) + changes <= this.sorted.length) {
      this.slide(ranges[0], ranges[1]);
    } else {
      this.refill(ranges, size);
    }
    this.start = ranges.length === 2 ? ranges[0] : -size;
    this.end = ranges.length === 2 ? ranges[1] : -size;
    const { sorted } = this;
    let sum = 0;
    for (let at = 0; at < size; at++) {
      sum += sorted[at];
    }
    return sum;
  }

  private slide(start: number, end: number): void {
    this.insert(start, this.start);
    this.insert(this.end, end);
    this.remove(this.start, start);
    this.remove(end, this.end);
  }

  private insert(start: number, end: number): void {
    const { sorted, numbers } = this;
    for (let position = start; position < end; position++) {
      let at = this.length++;
      for (; at > 0 && sorted[at - 1] > numbers[position]; at--) {
        sorted[at] = sorted[at - 1];
      }
      sorted[at] = numbers[position];
    }
  }

  private remove(start: number, end: number): void {
    const { sorted, numbers } = this;
    for (let position = start; position < end; position++) {
      const found = searchNumbers(sorted, 0, this.length--, numbers[position], true) - 1;
      for (let at = found; at < this.length; at++) {
        sorted[at] = sorted[at + 1];
      }
    }
  }

  private refill(ranges: Ranges, size: number): void {
    const { numbers } = this;
    const sorted = this.sorted = this.sorted.length < 1.5 * size ? new Float64Array(2 * size) : this.sorted;
    this.length = 0;
    if (ranges.length === 2 && size > numbers.length / 8) {
      // Picking a large range out of all sorted numbers is faster than sorting it.
      const byNumber = this.byNumber ??= [...numbers.keys()].sort((a, b) => numbers[a] - numbers[b] || 0);
      for (let rank = 0, length = 0; length < size; rank++) {
        sorted[length] = numbers[byNumber[rank]];
        length += Number(byNumber[rank] - ranges[0] >>> 0 < size);
      }
      this.length = size;
    } else if (size <= MAX_CHANGES) {
      for (let at = 0; at < ranges.length; at += 2) {
        this.insert(ranges[at], ranges[at + 1]);
      }
    } else {
      for (let at = 0; at < ranges.length; at += 2) {
        sorted.set(numbers.slice(ranges[at], ranges[at + 1]), this.length);
        this.length += ranges[at + 1] - ranges[at];
      }
      sorted.subarray(0, size).sort();
    }
  }
}

/** Beyond this many numbers, sorting a window afresh is faster than inserting each. */
const MAX_CHANGES = 48;

/** Adds doubles. Any other value counts as zero. Whole numbers are added without rounding, so in any order. */
function doubleAdder(addends: Addends): (ranges: Ranges) => number {
  const numbers = addends.numbers.map((number, position) => addends.kinds[position] === Kind.Double ? number : 0);
  if (numbers.every(Number.isInteger) && fits(sumOfSizes(numbers))) {
    const sums = new PrefixSums(numbers);
    return ranges => sums.over(ranges);
  }
  const window = new SortedWindow(numbers);
  return ranges => window.sum(ranges);
}

/**
 * Gives a function that computes SUM, or AVG if `isMean`, over ranges whose terms are all bound. A range of integers and decimals, or of
 * durations, takes constant time. Floats and doubles must be added one by one, since their rounding depends on the order.
 * @param addWork Is told how many values were added one by one.
 */
export function rangeSummer(
  terms: TermColumn,
  isMean: boolean,
  valueOf: ValueOf,
  addWork: (size: number) => void,
): (ranges: Ranges) => RowTerm | undefined {
  const addends = addendsOf(terms, valueOf);
  const [countIntegers, countDecimals, countDoubles, countDurations] = [Kind.Integer, Kind.Decimal, Kind.Double, Kind.Duration]
    .map(kind => rangeCounter(terms.length, position => addends.kinds[position] === kind));
  let addExact: ReturnType<typeof exactAdder> | undefined;
  let addDoubles: ReturnType<typeof doubleAdder> | undefined;
  const addDurations = addends.kinds.includes(Kind.Duration) ? durationAdder(addends) : undefined;

  function oneByOne(ranges: Ranges): RowTerm | undefined {
    const total = new SumAccumulator(valueOf, isMean);
    for (let at = 0; at < ranges.length; at += 2) {
      for (let position = ranges[at]; position < ranges[at + 1]; position++) {
        total.add(terms.at(position)!);
      }
    }
    return total.result();
  }

  return (ranges) => {
    const size = sizeOf(ranges);
    const decimals = countDecimals(ranges);
    if (decimals + countIntegers(ranges) === size) {
      return sumOrMean((addExact ??= exactAdder(addends, isExactNumber))(ranges, decimals > 0 ? Kind.Decimal : Kind.Integer), size, isMean);
    }
    if (addDurations && countDurations(ranges) === size) {
      const total = new SumAccumulator(valueOf, isMean);
      total.addSum(addDurations(ranges), size);
      return total.result();
    }
    addWork(size);
    return countDoubles(ranges) === size ?
      sumOrMean(floatingPoint((addDoubles ??= doubleAdder(addends))(ranges), Kind.Double), size, isMean) :
      oneByOne(ranges);
  };
}
