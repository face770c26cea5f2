// SUM, AVG, MIN, MAX and GROUP_CONCAT in the standard semantics.
import type { Aggregate } from '@comunica-lateral/algebra-lateral/internal';
import type { RowTerm } from '../../rows/row-term';
import type { Accumulator } from '../accumulator';
import { rowTermOf, type TermComparator } from '../outcome';
import { checkedDuration, scaleDuration, sumOfDurations } from './duration-arithmetic';
import { exactSum, fits, fixedPoint, POWERS_OF_TEN, unitsOf } from './fixed-point';
import { divide, floatingPoint, numberTerm } from './numbers';
import type { ValueOf } from './parse';
import { stringTerm } from './strings';
import { isNumeric, Kind, type Value } from './value';

/** The result of SUM, or of AVG if `isMean`, for `size` terms that add up to `total`. The mean of no terms is 0. */
export function sumOrMean(total: Value, size: number, isMean: boolean): RowTerm {
  return isMean && size > 0 ? divide(total, fixedPoint(Kind.Integer, size, 0)) as RowTerm : numberTerm(total);
}

/** Adds floats or doubles to a sum in ascending order, rounding after each addition. */
function addInOrder(sum: number, terms: number[], kind: Kind): number {
  const sorted = new Float64Array(terms).sort();
  let result = kind === Kind.Float ? Math.fround(sum) : sum;
  for (let position = 0; position < sorted.length; position++) {
    result = kind === Kind.Float ? Math.fround(result + sorted[position]) : result + sorted[position];
  }
  return result;
}

/**
 * SUM or AVG, of numbers or of durations. Rounding depends on the order of addition, and the order of a group's rows depends on the plan.
 * So that every plan gives one answer, numbers are added in a fixed order: integers and decimals, which is exact, floats, and doubles.
 */
export class SumAccumulator implements Accumulator {
  /** The type of the result: the widest numeric kind so far. */
  private kind = Kind.Integer;
  /** The integers and decimals add up to these units of `places`, plus the `overflow` that did not fit in them. */
  private units = 0;
  private places = 0;
  private overflow: Value | undefined = undefined;
  private floats: number[] | undefined = undefined;
  private doubles: number[] | undefined = undefined;
  private duration: Value | undefined = undefined;
  private hasNumbers = false;
  private size = 0;
  private failed = false;

  public constructor(private readonly valueOf: ValueOf, private readonly isMean: boolean) {}

  public add(rowTerm: RowTerm): void {
    this.addSum(this.valueOf(rowTerm), 1);
  }

  /** Adds a subtotal: `value` is the exact sum of `size` terms. */
  public addSum(value: Value, size: number): void {
    this.size += size;
    if (value.kind === Kind.Duration) {
      this.duration = this.duration ? sumOfDurations(this.duration, value, 1) : value;
      return;
    }
    this.hasNumbers = true;
    this.kind = Math.max(this.kind, value.kind);
    if (!isNumeric(value)) {
      this.failed = true;
    } else if (value.kind >= Kind.Float) {
      (value.kind === Kind.Float ? this.floats ??= [] : this.doubles ??= []).push(value.number);
    } else if (!value.isExact || !this.addUnits(value)) {
      this.overflow = exactSum(Kind.Decimal, this.exactTotal(Kind.Decimal), value, 1);
      this.units = 0;
    }
  }

  public result(): RowTerm | undefined {
    const { kind, floats, doubles, duration } = this;
    if (this.failed || (duration && this.hasNumbers)) {
      return undefined;
    }
    if (duration) {
      return rowTermOf(this.isMean ? scaleDuration(duration, fixedPoint(Kind.Integer, this.size, 0), true) : checkedDuration(duration));
    }
    let total = this.exactTotal(Math.min(kind, Kind.Decimal));
    total = floats ? floatingPoint(addInOrder(total.number, floats, Kind.Float), Kind.Float) : total;
    total = doubles ? floatingPoint(addInOrder(total.number, doubles, Kind.Double), Kind.Double) : total;
    return sumOrMean(total, this.size, this.isMean);
  }

  /** Adds a fixed-point value to the units, unless the sum would not be exact. */
  private addUnits(value: Value): boolean {
    const places = Math.max(this.places, value.places);
    const before = this.units * POWERS_OF_TEN[places - this.places];
    const added = unitsOf(value, places);
    if (!fits(before) || !fits(added) || !fits(before + added)) {
      return false;
    }
    this.units = before + added;
    this.places = places;
    return true;
  }

  private exactTotal(kind: Kind): Value {
    const total = fixedPoint(kind, this.units, this.places);
    return this.overflow ? exactSum(kind, total, this.overflow, 1) : total;
  }
}

/** MAX if `sign` is 1, and MIN if it is -1. Of equal terms, such as 1 and 1.0, it keeps the first. */
export class MinOrMaxAccumulator implements Accumulator {
  private best: RowTerm | undefined = undefined;

  public constructor(private readonly order: TermComparator, private readonly sign: number) {}

  public add(rowTerm: RowTerm): void {
    if (!this.best || this.sign * this.order(this.best, rowTerm) < 0) {
      this.best = rowTerm;
    }
  }

  public result(): RowTerm | undefined {
    return this.best;
  }
}

/** GROUP_CONCAT. The result is unbound if a term is neither a literal nor an IRI. */
export function groupConcat({ separator = ' ' }: Aggregate): Accumulator {
  const texts: string[] = [];
  let failed = false;
  return {
    add({ term }): void {
      failed ||= term.termType !== 'Literal' && term.termType !== 'NamedNode';
      texts.push(term.value);
    },
    result: () => failed ? undefined : stringTerm(texts.join(separator)),
  };
}
