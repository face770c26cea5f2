import { type Aggregate, build } from '@comunica-lateral/algebra-lateral/internal';
import { RowTerm } from '../rows/row-term';
import { type Accumulator, type AggregateResult, hostAccumulator, integerTerm } from './accumulator';
import type { ExpressionHost } from './expression-host';
import { plainInteger } from './integers';
import { Failure, type Outcome, type SparqlFunction, type TermComparator } from './outcome';

/** Plain integers are added as numbers, which is exact, until something else comes or the sum gets too large. */
export function total(host: ExpressionHost, plus: SparqlFunction, divide?: SparqlFunction): Accumulator {
  let sum: number | Outcome = 0;
  let size = 0;
  const rowTermOf = (amount: number | RowTerm): RowTerm => typeof amount === 'number' ? integerTerm(amount) : amount;
  return {
    add(rowTerm: RowTerm): void {
      const plain = plainInteger(rowTerm.term);
      if (typeof sum === 'number' && plain !== undefined && Number.isSafeInteger(sum + plain)) {
        sum += plain;
      } else if (!(sum instanceof Failure)) {
        sum = host.isNumeric(rowTerm.term) ? size === 0 ? rowTerm : plus([rowTermOf(sum), rowTerm]) : new Failure();
      }
      size++;
    },
    result(): AggregateResult {
      const result = sum instanceof Failure ? sum : divide && size > 0 ? divide([rowTermOf(sum), integerTerm(size)]) : rowTermOf(sum);
      return result instanceof Failure ? undefined : result;
    },
  };
}

export function extreme(order: TermComparator, sign: number): Accumulator {
  let best: AggregateResult;
  let failed = false;
  return {
    add(rowTerm: RowTerm): void {
      failed ||= rowTerm.term.termType !== 'Literal';
      if (!best || sign * order(best, rowTerm) < 0) {
        best = rowTerm;
      }
    },
    result: () => failed ? undefined : best,
  };
}

export function concatenation(aggregate: Aggregate, host: ExpressionHost): Accumulator {
  const rowTerms: RowTerm[] = [];
  async function replay(): Promise<AggregateResult> {
    const general = hostAccumulator(aggregate, host);
    for (const rowTerm of rowTerms) {
      await general.add(rowTerm);
    }
    return general.result();
  }
  return {
    add: rowTerm => void rowTerms.push(rowTerm),
    // Comunica's versions differ on whether a language that all values share is kept.
    result: () => rowTerms[0]?.term.termType === 'Literal' && rowTerms[0].term.language ?
      replay() :
      new RowTerm(build.DF.literal(rowTerms.map(({ term }) => term.value).join(aggregate.separator ?? ' '))),
  };
}
