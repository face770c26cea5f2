// The interface for computing an aggregate, and the accumulators that both semantics share.
import { type Aggregate, argumentsOf, build } from '@comunica-lateral/algebra-lateral/internal';
import { RowTerm } from '../rows/row-term';
import type { Entries, ExpressionHost, HostAggregator } from './expression-host';
import { integerTerm } from './standard/numbers';

/** The value of an aggregate, or `undefined` if it is unbound or an error. */
export type AggregateResult = RowTerm | undefined;

/** Computes one aggregate for one group. */
export interface Accumulator {
  /**
   * Adds the value of the aggregate's first argument for one row.
   * @param entries For `COUNT(*)`, it returns the bindings of the whole row.
   * @param others The values of any further arguments.
   */
  add: (rowTerm: RowTerm, entries?: () => Entries, others?: RowTerm[]) => void | Promise<void>;
  result: () => AggregateResult | Promise<AggregateResult>;
}

const ARGUMENT = build.DF.variable('argument');

/** An accumulator that delegates to Comunica's aggregator actor. It costs a mediation for each group and a promise for each row. */
export function hostAccumulator(aggregate: Aggregate, host: ExpressionHost): Accumulator {
  const expression = aggregate.expression.subType === 'wildcard' ? aggregate.expression : build.term(ARGUMENT);
  let aggregator: Promise<HostAggregator> | undefined;
  const getAggregator = (): Promise<HostAggregator> => aggregator ??= host.aggregator({ ...aggregate, expression });
  return {
    add: async (rowTerm, entries) => (await getAggregator()).add(entries?.() ?? [[ARGUMENT, rowTerm.term]]),
    result: async () => (await getAggregator()).result().then(term => term && new RowTerm(term)),
  };
}

/** An accumulator that keeps all values. `compute` gets an array of them for each argument. */
export function collecting(aggregate: Aggregate, compute: (columns: RowTerm[][]) => ReturnType<Accumulator['result']>): Accumulator {
  const columns = argumentsOf(aggregate).map((): RowTerm[] => []);
  return {
    add(rowTerm, _entries, others): void {
      columns[0].push(rowTerm);
      others?.forEach((other, position) => columns[position + 1].push(other));
    },
    result: () => compute(columns),
  };
}

export class CountAccumulator implements Accumulator {
  private size = 0;

  public add(): void {
    this.size++;
  }

  public result(): RowTerm {
    return integerTerm(this.size);
  }
}

export function sample(): Accumulator {
  let first: AggregateResult;
  return { add: rowTerm => void (first ??= rowTerm), result: () => first };
}
