import type { Aggregate } from '@comunica-lateral/algebra-lateral/internal';
import type { Atom } from '../../rows/atom';
import type { Accumulator } from '../aggregates';
import { Failure } from '../outcome';
import type { Order } from '../semantics';
import { divide, exact, floating, isSafeInteger, promoted } from './numbers';
import type { ValueOf } from './parse';
import { plain } from './strings';
import { type Decimal, isNumeric, Kind, Value } from './value';

/** The mean of a total of so many terms. */
function meanOf(total: Value, size: number): Atom | undefined {
  const mean = size === 0 ? exact(0, Kind.Integer) : divide(total, new Value(Kind.Integer, size));
  return mean instanceof Failure ? undefined : mean;
}

/** Integers are added as numbers, which is exact, until something else comes or the sum gets too large. */
export class Total implements Accumulator {
  private kind = Kind.Integer;
  /** The sum, unless it is an integer or a decimal that only `precise` can hold. */
  private rough = 0;
  private precise: Decimal | undefined = undefined;
  private size = 0;
  private failed = false;

  public constructor(private readonly parse: ValueOf, private readonly isMean: boolean) {}

  public add(atom: Atom): void {
    this.addSum(this.parse(atom), 1);
  }

  /** Adds the sum of so many terms. */
  public addSum(value: Value, size: number): void {
    const kind = Math.max(this.kind, value.kind);
    this.size += size;
    if (!isNumeric(value)) {
      this.failed = true;
      return;
    }
    if (kind >= Kind.Float) {
      const sum = this.precise?.toNumber() ?? this.rough;
      this.rough = kind === Kind.Float ? Math.fround(Math.fround(sum) + promoted(value, kind)) : sum + value.number;
      this.precise = undefined;
    } else if (!this.precise && isSafeInteger(value) && Number.isSafeInteger(this.rough + value.number)) {
      this.rough += value.number;
    } else {
      this.precise = value.exact.plus(this.precise ?? this.rough);
    }
    this.kind = kind;
  }

  public result(): Atom | undefined {
    if (this.failed) {
      return undefined;
    }
    const sum = this.kind >= Kind.Float ? floating(this.rough, this.kind) : exact(this.precise ?? this.rough, this.kind);
    return this.isMean ? meanOf(this.parse(sum), this.size) : sum;
  }
}

export function extreme(order: Order, sign: number): Accumulator {
  let best: Atom | undefined;
  return { add: atom => void (best = !best || sign * order(best, atom) < 0 ? atom : best), result: () => best };
}

export function concatenation({ separator = ' ' }: Aggregate): Accumulator {
  const texts: string[] = [];
  let failed = false;
  return {
    add({ term }): void {
      failed ||= term.termType !== 'Literal' && term.termType !== 'NamedNode';
      texts.push(term.value);
    },
    result: () => failed ? undefined : plain(texts.join(separator)),
  };
}
