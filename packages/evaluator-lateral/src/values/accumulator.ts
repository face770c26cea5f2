import { type Aggregate, build } from '@comunica-lateral/algebra-lateral/internal';
import { RowTerm } from '../rows/row-term';
import type { Entries, ExpressionHost, HostAggregator } from './expression-host';

export type AggregateResult = RowTerm | undefined;

/** One aggregate of one group. `COUNT(*)` is also given the way to its row's terms. */
export interface Accumulator {
  add: (rowTerm: RowTerm, entries?: () => Entries) => void | Promise<void>;
  result: () => AggregateResult | Promise<AggregateResult>;
}

const ARGUMENT = build.DF.variable('argument');

/** One of the host's aggregators. It costs a mediation for each group and a promise for each row. */
export function hostAccumulator(aggregate: Aggregate, host: ExpressionHost): Accumulator {
  const expression = aggregate.expression.subType === 'wildcard' ? aggregate.expression : build.term(ARGUMENT);
  let aggregator: Promise<HostAggregator> | undefined;
  const get = (): Promise<HostAggregator> => aggregator ??= host.aggregator({ ...aggregate, expression });
  return {
    add: async (rowTerm, entries) => (await get()).add(entries?.() ?? [[ARGUMENT, rowTerm.term]]),
    result: async () => (await get()).result().then(term => term && new RowTerm(term)),
  };
}

export function integerTerm(value: number): RowTerm {
  return new RowTerm(build.integer(value));
}

export function count(): Accumulator {
  let size = 0;
  return { add: () => void size++, result: () => integerTerm(size) };
}

export function sample(): Accumulator {
  let first: AggregateResult;
  return { add: rowTerm => void (first ??= rowTerm), result: () => first };
}
