import type { Aggregate } from '@comunica-lateral/algebra-lateral/internal';
import type { Atom } from '../rows/atom';
import type { Accumulator } from './aggregates';
import type { Calculator } from './calculator';
import type { Failure, Outcome } from './outcome';
import type { ValueOf } from './standard/parse';

/** A function of the values of its arguments. */
export type Apply = (args: Atom[]) => Outcome;

export type Order = (a: Atom | undefined, b: Atom | undefined) => number;

/** How the terms of one query compare, order and compute. */
export interface Semantics {
  calculator: Calculator;
  /** False if all that is the host's goes through its evaluator. */
  prepared: boolean;
  /** Present if the values are the specification's, and not Comunica's. */
  standard?: ValueOf;
  /** Present if every comparison is ours and none is lenient. It lists the terms that `=` takes as equal to one, if they are few. */
  termsEqualTo?: (atom: Atom) => Atom[] | undefined;
  /** Whether a function is ours, so that the host must not evaluate it. */
  isOwn: (name: string) => boolean;
  /** The function, if it can be called without the host's evaluator. */
  functionOf: (name: string) => Apply | undefined;
  /** The effective boolean value. */
  truthOf: (outcome: Outcome) => boolean | Failure;
  order: Order;
  /** Makes the accumulator of each group, if the host's aggregator is not needed. */
  accumulatorOf: (aggregate: Aggregate) => (() => Accumulator) | undefined;
}
