import type { Aggregate } from '@comunica-lateral/algebra-lateral/internal';
import type { Atom } from '../../rows/atom';
import type { Accumulator } from '../aggregates';
import { Failure } from '../outcome';
import type { Order } from '../semantics';
import { add, divide, exact, isSafeInteger } from './numbers';
import type { ValueOf } from './parse';
import { plain } from './strings';
import { isNumeric, Kind, Value } from './value';

/** The mean of a total of so many terms. */
export function meanOf(total: Value, size: number): Atom | undefined {
  const mean = size === 0 ? exact(0, Kind.Integer) : divide(total, new Value(Kind.Integer, size));
  return mean instanceof Failure ? undefined : mean;
}

/** Integers are added as numbers, which is exact, until something else comes or the sum gets too large. */
export class Total implements Accumulator {
  private small = 0;
  private sum: Atom | undefined = undefined;
  private size = 0;
  private failed = false;

  public constructor(private readonly parse: ValueOf, private readonly isMean: boolean) {}

  public add(atom: Atom): void {
    const value = this.parse(atom);
    this.size++;
    if (!this.sum && value.kind === Kind.Integer && isSafeInteger(value) && Number.isSafeInteger(this.small + value.number)) {
      this.small += value.number;
    } else if (isNumeric(value)) {
      this.sum = add(this.parse(this.sum ?? exact(this.small, Kind.Integer)), value);
    } else {
      this.failed = true;
    }
  }

  public result(): Atom | undefined {
    const sum = this.failed ? undefined : this.sum ?? exact(this.small, Kind.Integer);
    return sum && this.isMean ? meanOf(this.parse(sum), this.size) : sum;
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
