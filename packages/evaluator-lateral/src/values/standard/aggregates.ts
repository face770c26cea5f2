import type { Aggregate } from '@comunica-lateral/algebra-lateral/internal';
import type { RowTerm } from '../../rows/row-term';
import type { Accumulator } from '../accumulator';
import { Failure, type TermComparator } from '../outcome';
import { divide, exactNumberTerm, floatingPointTerm, isSafeInteger } from './numbers';
import type { ValueOf } from './parse';
import { stringTerm } from './strings';
import { type Decimal, isNumeric, Kind, Value } from './value';

/** The mean of a total of so many terms. */
function meanOf(total: Value, size: number): RowTerm | undefined {
  const mean = size === 0 ? exactNumberTerm(0, Kind.Integer) : divide(total, new Value(Kind.Integer, size));
  return mean instanceof Failure ? undefined : mean;
}

/** Adds floats or doubles to a sum, from the least up. */
function addInOrder(sum: number, terms: number[], round: (number: number) => number): number {
  let result = round(sum);
  for (const term of Float64Array.from(terms).sort()) {
    result = round(result + term);
  }
  return result;
}

/**
 * SUM or AVG. Rounding depends on the order of adding, and the order of a group's rows depends on the plan. So the terms are
 * added in an order of their own: integers and decimals, which is exact, then the floats, and then the doubles.
 */
export class SumAccumulator implements Accumulator {
  private kind = Kind.Integer;
  /** The sum of the integers and decimals, unless only `precise` can hold it. */
  private rough = 0;
  private precise: Decimal | undefined = undefined;
  private floats: number[] | undefined = undefined;
  private doubles: number[] | undefined = undefined;
  private size = 0;
  private failed = false;

  public constructor(private readonly parse: ValueOf, private readonly isMean: boolean) {}

  public add(rowTerm: RowTerm): void {
    this.addSum(this.parse(rowTerm), 1);
  }

  /** Adds the exact sum of so many terms. */
  public addSum(value: Value, size: number): void {
    this.size += size;
    this.kind = Math.max(this.kind, value.kind);
    if (!isNumeric(value)) {
      this.failed = true;
    } else if (value.kind >= Kind.Float) {
      (value.kind === Kind.Float ? this.floats ??= [] : this.doubles ??= []).push(value.number);
    } else if (!this.precise && isSafeInteger(value) && Number.isSafeInteger(this.rough + value.number)) {
      this.rough += value.number;
    } else {
      this.precise = value.exact.plus(this.precise ?? this.rough);
    }
  }

  public result(): RowTerm | undefined {
    if (this.failed) {
      return undefined;
    }
    const sum = this.kind >= Kind.Float ? floatingPointTerm(this.roundedSum(), this.kind) : exactNumberTerm(this.precise ?? this.rough, this.kind);
    return this.isMean ? meanOf(this.parse(sum), this.size) : sum;
  }

  private roundedSum(): number {
    const start = this.precise?.toNumber() ?? this.rough;
    return addInOrder(this.floats ? addInOrder(start, this.floats, Math.fround) : start, this.doubles ?? [], number => number);
  }
}

export function extreme(order: TermComparator, sign: number): Accumulator {
  let best: RowTerm | undefined;
  return { add: rowTerm => void (best = !best || sign * order(best, rowTerm) < 0 ? rowTerm : best), result: () => best };
}

export function concatenation({ separator = ' ' }: Aggregate): Accumulator {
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
