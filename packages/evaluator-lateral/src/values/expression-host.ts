import type { Aggregate, Expression } from '@comunica-lateral/algebra-lateral/internal';
import type { TermExpression } from '@comunica/types';
import type * as RDF from '@rdfjs/types';

/** A term in the form that Comunica's functions work on. */
export type HostValue = TermExpression;

export type Entries = [RDF.Variable, RDF.Term][];

/** One of the host's functions. */
export interface HostFunction {
  /** An actor of the user's or the query's context gives it. */
  isCustom: boolean;
  takes: (arity: number) => boolean;
  /** Present if it needs nothing but the values of its arguments. */
  apply?: (args: HostValue[]) => HostValue;
}

export function isCustom(found: HostFunction | Error | undefined): boolean {
  return !(found instanceof Error) && Boolean(found?.isCustom);
}

/** If a literal has a `kind`, its order among those of that kind is that of `value`: as a number, or as a string by locale. */
export interface HostSortKey {
  kind: string | undefined;
  value: number | string;
}

export interface HostAggregator {
  add: (entries: Entries) => Promise<void>;
  result: () => Promise<RDF.Term | undefined>;
}

export function aggregateName({ expression, aggregator }: Aggregate): string {
  return expression.subType === 'wildcard' ? '*' : aggregator;
}

/** The host's functions, ordering and aggregates, as far as one query uses them. */
export interface ExpressionHost {
  /** By name or IRI. An error stands for a function that the host does not have. */
  functions: ReadonlyMap<string, HostFunction | Error>;
  /** Which of these an actor of the user's gives. Aggregates go by {@link aggregateName}. */
  custom: { evaluator: boolean; comparator: boolean; aggregates: ReadonlySet<string> };
  /** For `--explain`: a sentence on each actor that computes in place of our own code. */
  notes: string[];
  /** What the query's context says about values: a time zone in minutes, a type hierarchy, and to compare all terms. */
  options: { implicitZone?: number; derivesFrom?: (datatype: string, base: string) => boolean; isLenient: boolean };
  /** The expression has no EXISTS. The result rejects where SPARQL has an error. */
  evaluator: (expression: Expression) => Promise<(entries: Entries) => Promise<HostValue>>;
  aggregator: (aggregate: Aggregate) => Promise<HostAggregator>;
  toValue: (term: RDF.Term) => HostValue;
  toTerm: (value: HostValue) => RDF.Term;
  isNumeric: (term: RDF.Term) => boolean;
  compare: (a: RDF.Term | undefined, b: RDF.Term | undefined) => number;
  sortKey: (literal: RDF.Literal) => HostSortKey;
  /** An error in SPARQL's sense, which a FILTER takes as false. Any other ends the query. */
  isExpressionError: (error: unknown) => boolean;
  isUnboundError: (error: unknown) => boolean;
}
