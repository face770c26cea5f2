import { type Aggregate, build } from '@comunica-lateral/algebra-lateral/internal';
import { Atom } from '../rows/atom';
import type { Aggregator, Calculator, Entries } from './calculator';
import { plainInteger } from './integers';
import { Failure, type Outcome } from './outcome';
import type { Apply, Order } from './semantics';

type Result = Atom | undefined;

/** One aggregate of one group. `COUNT(*)` is also given the way to its row's terms. */
export interface Accumulator {
  add: (atom: Atom, entries?: () => Entries) => void | Promise<void>;
  result: () => Result | Promise<Result>;
}

const ARGUMENT = build.DF.variable('argument');

/** One of the host's aggregators. It costs a mediation for each group and a promise for each row. */
export function hostAccumulator(aggregate: Aggregate, calculator: Calculator): Accumulator {
  const expression = aggregate.expression.subType === 'wildcard' ? aggregate.expression : build.term(ARGUMENT);
  let aggregator: Promise<Aggregator> | undefined;
  const get = (): Promise<Aggregator> => aggregator ??= calculator.aggregator({ ...aggregate, expression });
  return {
    add: async (atom, entries) => (await get()).add(entries?.() ?? [[ARGUMENT, atom.term]]),
    result: async () => (await get()).result().then(term => term && new Atom(term)),
  };
}

function integer(value: number): Atom {
  return new Atom(build.integer(value));
}

export function count(): Accumulator {
  let size = 0;
  return { add: () => void size++, result: () => integer(size) };
}

export function sample(): Accumulator {
  let first: Result;
  return { add: atom => void (first ??= atom), result: () => first };
}

/** Plain integers are added as numbers, which is exact, until something else comes or the sum gets too large. */
export function total(calculator: Calculator, plus: Apply, divide?: Apply): Accumulator {
  let sum: number | Outcome = 0;
  let size = 0;
  const atomOf = (amount: number | Atom): Atom => typeof amount === 'number' ? integer(amount) : amount;
  return {
    add(atom: Atom): void {
      const plain = plainInteger(atom.term);
      if (typeof sum === 'number' && plain !== undefined && Number.isSafeInteger(sum + plain)) {
        sum += plain;
      } else if (!(sum instanceof Failure)) {
        sum = calculator.isNumeric(atom.term) ? size === 0 ? atom : plus([atomOf(sum), atom]) : new Failure();
      }
      size++;
    },
    result(): Result {
      const result = sum instanceof Failure ? sum : divide && size > 0 ? divide([atomOf(sum), integer(size)]) : atomOf(sum);
      return result instanceof Failure ? undefined : result;
    },
  };
}

export function extreme(order: Order, sign: number): Accumulator {
  let best: Result;
  let failed = false;
  return {
    add(atom: Atom): void {
      failed ||= atom.term.termType !== 'Literal';
      if (!best || sign * order(best, atom) < 0) {
        best = atom;
      }
    },
    result: () => failed ? undefined : best,
  };
}

export function concatenation(aggregate: Aggregate, calculator: Calculator): Accumulator {
  const atoms: Atom[] = [];
  async function replay(): Promise<Result> {
    const general = hostAccumulator(aggregate, calculator);
    for (const atom of atoms) {
      await general.add(atom);
    }
    return general.result();
  }
  return {
    add: atom => void atoms.push(atom),
    // Comunica's versions differ on whether a language that all values share is kept.
    result: () => atoms[0]?.term.termType === 'Literal' && atoms[0].term.language ?
      replay() :
      new Atom(build.DF.literal(atoms.map(({ term }) => term.value).join(aggregate.separator ?? ' '))),
  };
}
