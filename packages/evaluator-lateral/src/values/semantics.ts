// The interface through which the planner and the operators compare, order and compute terms.
import type { Aggregate } from '@comunica-lateral/algebra-lateral/internal';
import type { RowTerm } from '../rows/row-term';
import type { Accumulator } from './accumulator';
import type { ExpressionHost } from './expression-host';
import type { Failure, Outcome, SparqlFunction, TermComparator } from './outcome';
import type { ValueOf } from './standard/parse';

/**
 * How the terms of one query compare, order and compute. The setting `lateralValues` chooses one of two implementations:
 * - `standard` (the default, standard/semantics.ts) follows SPARQL 1.2, with our own code wherever Comunica deviates or is slow.
 * - `comunica` (host-semantics.ts) gives exactly Comunica's results. A custom expression evaluator actor also selects it.
 *
 * In both, a custom function, comparator or aggregator actor wins over our code. The standard semantics defines its functions here:
 *
 *     &&, ||, BOUND, IF, COALESCE, IN, NOT IN       functional-forms.ts
 *     =, !=, <, >, <=, >=, the order of ORDER BY    standard/compare.ts
 *     +, -, *, /, ABS, ROUND, YEAR, ADJUST, …       `arithmeticFunctions` in standard/arithmetic.ts
 *     STR, CONCAT, SUBSTR, REGEX, REPLACE, …        `stringFunctions` in standard/strings.ts
 *     LANG, DATATYPE, IRI, BNODE, …                 `termFunctions` in standard/terms.ts
 *     xsd:integer(…) and the other casts            `castFunctions` in standard/casts.ts
 *     !, sameTerm, the effective boolean value      standard/semantics.ts
 *     aggregates                                    standard/aggregates.ts, and accumulator.ts for COUNT and SAMPLE
 *     fn:…, math:…, afn:…, MEDIAN, STDEV, …         library/
 *
 * A function's key is its name in lower case, or its IRI. Any function that is not there, such as CONTAINS or MD5, is Comunica's.
 */
export interface Semantics {
  host: ExpressionHost;
  /** Whether Comunica's functions may be called directly. If false, they go through its expression evaluator. */
  usesFastPaths: boolean;
  /** Parses a term into its value. Present only in the standard semantics. */
  standardValueOf?: ValueOf;
  /**
   * Lists all terms that are `=` to a term, or returns `undefined` if they cannot be listed, as for a number. Present only if indexes may
   * answer comparisons: with the fast paths on, when all comparisons are ours and none is lenient.
   */
  termsEqualTo?: (rowTerm: RowTerm) => RowTerm[] | undefined;
  /** Whether our own code computes a function, so that Comunica must not evaluate it. */
  implementsFunction: (name: string) => boolean;
  /** A function, ours or Comunica's, to call directly. Returns `undefined` if it needs Comunica's evaluator, or is a functional form. */
  functionOf: (name: string) => SparqlFunction | undefined;
  /** The truth of a term as a condition (SPARQL 17.2.2). A failure is passed through. */
  effectiveBooleanValue: (outcome: Outcome) => boolean | Failure;
  /** The order of ORDER BY, MIN and MAX. */
  order: TermComparator;
  /** Returns a factory that makes an accumulator for each group, or `undefined` if the aggregate needs Comunica's aggregator. */
  accumulatorOf: (aggregate: Aggregate) => (() => Accumulator) | undefined;
}
