import { type Aggregate, build } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { Aggregator, Calculator, SortKey, TermFunction, Value } from './calculator';
import { plainInteger } from './integers';
import { compareKeys, sortKey } from './order';

type Result = RDF.Term | undefined;

/** One aggregate of one group. */
export interface Accumulator {
  add: (term: RDF.Term) => void | Promise<void>;
  result: () => Result | Promise<Result>;
}

/** The definition: one of the host's aggregators. It costs a mediation for each group and a promise for each row. */
export function generalAccumulator(aggregate: Aggregate, calculator: Calculator): Accumulator {
  let aggregator: Promise<Aggregator> | undefined;
  const get = (): Promise<Aggregator> => aggregator ??= calculator.aggregator(aggregate);
  return {
    add: async term => (await get()).add(term),
    result: async () => (await get()).result(),
  };
}

function count(): Accumulator {
  let size = 0;
  return { add: () => void size++, result: () => build.integer(size) };
}

function sample(): Accumulator {
  let first: Result;
  return { add: term => void (first ??= term), result: () => first };
}

/** Plain integers are added as numbers, which is exact, until something else comes or the sum gets too large. */
function total(calculator: Calculator, plus: TermFunction, divide?: TermFunction): Accumulator {
  let sum: number | Value = 0;
  let size = 0;
  let failed = false;
  const valueOf = (amount: number | Value): Value => typeof amount === 'number' ? calculator.toValue(build.integer(amount)) : amount;
  return {
    add(term: RDF.Term): void {
      const integer = plainInteger(term);
      if (typeof sum === 'number' && integer !== undefined && Number.isSafeInteger(sum + integer)) {
        sum += integer;
      } else if (calculator.isNumeric(term)) {
        try {
          sum = size === 0 ? calculator.toValue(term) : plus([valueOf(sum), calculator.toValue(term)]);
        } catch {
          failed = true;
        }
      } else {
        failed = true;
      }
      size++;
    },
    result(): Result {
      if (failed) {
        return undefined;
      }
      const result = divide && size > 0 ? divide([valueOf(sum), valueOf(size)]) : sum;
      return typeof result === 'number' ? build.integer(result) : calculator.toTerm(result);
    },
  };
}

function extreme(calculator: Calculator, sign: number): Accumulator {
  let best: SortKey | undefined;
  let failed = false;
  return {
    add(term: RDF.Term): void {
      failed ||= term.termType !== 'Literal';
      const key = sortKey(term, calculator);
      if (!best || sign * compareKeys(best, key, calculator) < 0) {
        best = key;
      }
    },
    result: () => failed ? undefined : best?.term,
  };
}

function concatenation(aggregate: Aggregate, calculator: Calculator): Accumulator {
  const terms: RDF.Term[] = [];
  async function replay(): Promise<Result> {
    const general = generalAccumulator(aggregate, calculator);
    for (const term of terms) {
      await general.add(term);
    }
    return general.result();
  }
  return {
    add: term => void terms.push(term),
    // Comunica's versions differ on whether a language that all values share is kept.
    result: () => terms[0]?.termType === 'Literal' && terms[0].language ?
      replay() :
      build.DF.literal(terms.map(({ value }) => value).join(aggregate.separator ?? ' ')),
  };
}

/** Folds a group with the host's own addition and ordering, to the result that its aggregator gives. */
export async function prepareAccumulator(aggregate: Aggregate, calculator: Calculator): Promise<(() => Accumulator) | undefined> {
  switch (aggregate.aggregator) {
    case 'count':
      return count;
    case 'sample':
      return sample;
    case 'min': case 'max':
      return () => extreme(calculator, aggregate.aggregator === 'max' ? 1 : -1);
    case 'group_concat':
      return () => concatenation(aggregate, calculator);
    case 'sum': case 'avg': {
      const [plus, divide] = [await calculator.termFunction('+', 2), await calculator.termFunction('/', 2)];
      return plus && divide && (() => total(calculator, plus, aggregate.aggregator === 'avg' ? divide : undefined));
    }
    default:
      return undefined;
  }
}
