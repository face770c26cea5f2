import type { Aggregate, Expression } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';

/** A term in the form that Comunica's functions work on. */
export interface Value {
  coerceEBV: () => boolean;
}

export type TermFunction = (args: Value[]) => Value;

/** A term, parsed once for all the comparisons that it takes part in. */
export interface SortKey {
  term: RDF.Term | undefined;
  /** If it has one, its order among those of its kind is that of `value`: as a number, or as a string by locale. */
  kind: string | undefined;
  value: number | string;
}

export interface Aggregator {
  add: (term: RDF.Term) => Promise<void>;
  result: () => Promise<RDF.Term | undefined>;
}

/** The host's functions, ordering and aggregates. The evaluator defines none of its own. */
export interface Calculator {
  /** The expression has no EXISTS. The result rejects where SPARQL has an error. */
  evaluator: (expression: Expression) => Promise<(entries: [RDF.Variable, RDF.Term][]) => Promise<Value>>;
  /** The function, if it needs nothing but the values of its arguments. */
  termFunction: (name: string, arity: number) => Promise<TermFunction | undefined>;
  aggregator: (aggregate: Aggregate) => Promise<Aggregator>;
  /** Whether the user gave this function to the engine, in which case no endpoint has it. */
  isExtension: (name: RDF.NamedNode) => Promise<boolean>;
  toValue: (term: RDF.Term) => Value;
  toTerm: (value: Value) => RDF.Term;
  fromBoolean: (value: boolean) => Value;
  isNumeric: (term: RDF.Term) => boolean;
  compare: (a: RDF.Term | undefined, b: RDF.Term | undefined) => number;
  sortKey: (literal: RDF.Literal) => SortKey;
  /** An error in SPARQL's sense, which a FILTER takes as false. Any other ends the query. */
  isExpressionError: (error: unknown) => boolean;
  isUnboundError: (error: unknown) => boolean;
}
