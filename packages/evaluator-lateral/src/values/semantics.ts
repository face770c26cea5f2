import type { Aggregate } from '@comunica-lateral/algebra-lateral/internal';
import type { RowTerm } from '../rows/row-term';
import type { Accumulator } from './accumulator';
import type { ExpressionHost } from './expression-host';
import type { Failure, Outcome, SparqlFunction, TermComparator } from './outcome';
import type { ValueOf } from './standard/parse';

/** How the terms of one query compare, order and compute. */
export interface Semantics {
  host: ExpressionHost;
  /** False if all that is the host's goes through its evaluator. */
  prepared: boolean;
  /** Present if the values are the specification's, and not Comunica's. */
  standardValueOf?: ValueOf;
  /** Present if every comparison is ours and none is lenient. It lists the terms that `=` takes as equal to one, if they are few. */
  termsEqualTo?: (rowTerm: RowTerm) => RowTerm[] | undefined;
  /** Whether a function is ours, so that the host must not evaluate it. */
  implementsFunction: (name: string) => boolean;
  /** The function, if it can be called without the host's evaluator. */
  functionOf: (name: string) => SparqlFunction | undefined;
  /** The effective boolean value. */
  effectiveBooleanValue: (outcome: Outcome) => boolean | Failure;
  order: TermComparator;
  /** Makes the accumulator of each group, if the host's aggregator is not needed. */
  accumulatorOf: (aggregate: Aggregate) => (() => Accumulator) | undefined;
}
