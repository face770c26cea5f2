// What the evaluator needs of Comunica's functions, order and aggregates. The bridge's expression-host.ts implements it.
import type { Aggregate, Expression, UserFunctions } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';

/** A term in the form that Comunica's functions work on. */
export interface HostValue {
  /** Its effective boolean value. Throws if it has none. */
  coerceEBV: () => boolean;
}

/** The bindings of one solution, as pairs. */
export type Entries = [RDF.Variable, RDF.Term][];

/** A function that Comunica provides. */
export interface HostFunction {
  /** True if it comes from a custom actor, or is an extension function in the query's context. */
  isCustom: boolean;
  takes: (arity: number) => boolean;
  /** Calls the function directly and synchronously. Present if it needs only the values of its arguments. */
  apply?: (args: HostValue[]) => HostValue;
}

export function isCustom(found: HostFunction | Error | undefined): boolean {
  return !(found instanceof Error) && Boolean(found?.isCustom);
}

/**
 * A shortcut for Comunica's order. Two literals with the same `kind` are ordered as their `value`s are: numerically, or as strings by
 * locale. A literal whose `kind` is `undefined` has no shortcut.
 */
export interface HostSortKey {
  kind: string | undefined;
  value: number | string;
}

export interface HostAggregator {
  add: (entries: Entries) => Promise<void>;
  result: () => Promise<RDF.Term | undefined>;
}

/** The name of an aggregate, such as `sum`. For `COUNT(*)` it is `*`, since Comunica has a separate actor for that. */
export function aggregateName({ expression, aggregator }: Aggregate): string {
  return expression.subType === 'wildcard' ? '*' : aggregator;
}

/** Comunica's functions, order and aggregates, as far as one query uses them. */
export interface ExpressionHost {
  /** A number that no other query's host has. */
  serial: number;
  /** The functions by lower-case name or IRI. A function that Comunica does not have maps to the error of looking it up. */
  functions: ReadonlyMap<string, HostFunction | Error>;
  /** Which jobs a custom actor does: evaluating expressions, ordering terms, and aggregates, by their {@link aggregateName}. */
  custom: { evaluator: boolean; comparator: boolean; aggregates: ReadonlySet<string> };
  /** The aggregates and table functions in the query's context. */
  user: UserFunctions;
  /** For `--explain`: a sentence on each actor that computes in place of our own code. */
  notes: string[];
  /** The entries of the query's context that affect values. */
  options: {
    /** From `defaultTimeZone`: the offset from UTC, in minutes, of a date or time without a zone. */
    implicitZone?: number;
    /** From `superTypeProvider`: whether a datatype is a subtype of another. */
    derivesFrom?: (datatype: string, base: string) => boolean;
    /** From `nonLexicalComparison` or `fullTermComparison`: compare even the terms for which SPARQL has an error. */
    isLenient: boolean;
  };
  /** Makes Comunica's evaluator for an expression without EXISTS. The function that it returns rejects where SPARQL has an error. */
  evaluator: (expression: Expression) => Promise<(entries: Entries) => Promise<HostValue>>;
  aggregator: (aggregate: Aggregate) => Promise<HostAggregator>;
  toValue: (term: RDF.Term) => HostValue;
  toTerm: (value: HostValue) => RDF.Term;
  isNumeric: (term: RDF.Term) => boolean;
  /** Comunica's order for ORDER BY. `undefined` is an unbound variable. */
  compare: (a: RDF.Term | undefined, b: RDF.Term | undefined) => number;
  sortKey: (literal: RDF.Literal) => HostSortKey;
  /** Whether an error is one in SPARQL's sense, which a FILTER takes as false. Any other error ends the query. */
  isExpressionError: (error: unknown) => boolean;
  isUnboundError: (error: unknown) => boolean;
}
