// SUM, AVG, MIN, MAX and GROUP_CONCAT in the standard semantics.
import type { Aggregate } from '@comunica-lateral/algebra-lateral/internal';
import type { RowTerm } from '../../rows/row-term';
import type { Accumulator } from '../accumulator';
import { Failure, type TermComparator } from '../outcome';
import { divide, exactNumberTerm, floatingPointTerm, isSafeInteger } from './numbers';
import type { ValueOf } from './parse';
import { stringTerm } from './strings';
import { type Decimal, isNumeric, Kind, Value } from './value';

/** The mean of `size` terms whose sum is `total`. The mean of no terms is 0. */
function meanOf(total: Value, size: number): RowTerm | undefined {
  const mean = size === 0 ? exactNumberTerm(0, Kind.Integer) : divide(total, new Value(Kind.Integer, size));
  return mean instanceof Failure ? undefined : mean;
}

/** Adds floats or doubles to a sum in ascending order, rounding after each addition. */
function addInOrder(sum: number, terms: number[], round: (number: number) => number): number {
  let result = round(sum);
  for (const term of Float64Array.from(terms).sort()) {
    result = round(result + term);
  }
  return result;
}

/**
 * SUM or AVG. Rounding depends on the order of addition, and the order of a group's rows depends on the plan. So that every plan gives one
 * answer, the terms are added in a fixed order: integers and decimals, which is exact, then floats, and then doubles.
 */
export class SumAccumulator implements Accumulator {
  /** The type of the result: the widest numeric kind so far. */
  private kind = Kind.Integer;
  /** The sum of the integers and decimals while all are safe integers. After that, `decimalSum` replaces it. */
  private safeIntegerSum = 0;
  private decimalSum: Decimal | undefined = undefined;
  private floats: number[] | undefined = undefined;
  private doubles: number[] | undefined = undefined;
  private size = 0;
  private failed = false;

  public constructor(private readonly valueOf: ValueOf, private readonly isMean: boolean) {}

  public add(rowTerm: RowTerm): void {
    this.addSum(this.valueOf(rowTerm), 1);
  }

  /** Adds a subtotal: `value` is the exact sum of `size` terms. */
  public addSum(value: Value, size: number): void {
    this.size += size;
    this.kind = Math.max(this.kind, value.kind);
    if (!isNumeric(value)) {
      this.failed = true;
    } else if (value.kind >= Kind.Float) {
      (value.kind === Kind.Float ? this.floats ??= [] : this.doubles ??= []).push(value.number);
    } else if (!this.decimalSum && isSafeInteger(value) && Number.isSafeInteger(this.safeIntegerSum + value.number)) {
      this.safeIntegerSum += value.number;
    } else {
      this.decimalSum = value.exact.plus(this.decimalSum ?? this.safeIntegerSum);
    }
  }

  public result(): RowTerm | undefined {
    if (this.failed) {
      return undefined;
    }
    const sum = this.kind >= Kind.Float ?
      floatingPointTerm(this.roundedSum(), this.kind) :
      exactNumberTerm(this.decimalSum ?? this.safeIntegerSum, this.kind);
    return this.isMean ? meanOf(this.valueOf(sum), this.size) : sum;
  }

  private roundedSum(): number {
    const start = this.decimalSum?.toNumber() ?? this.safeIntegerSum;
    return addInOrder(this.floats ? addInOrder(start, this.floats, Math.fround) : start, this.doubles ?? [], number => number);
  }
}

/** MAX if `sign` is 1, and MIN if it is -1. */
export function minOrMax(order: TermComparator, sign: number): Accumulator {
  let best: RowTerm | undefined;
  return { add: rowTerm => void (best = !best || sign * order(best, rowTerm) < 0 ? rowTerm : best), result: () => best };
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
