// The aggregates and table functions that a user gives in the context's `extensionFunctions`, beside Comunica's scalar functions.
import type * as RDF from '@rdfjs/types';
import type { ReadableContext } from './actor-support';
import { aggregatorOf } from './aggregates';
import { displayName } from './namespaces';

/**
 * Computes an aggregate for one group. `columns` has an array for each argument, with its value in each row of the group.
 * Returning `undefined` leaves the result unbound.
 */
export type AggregateFunction = (columns: RDF.Term[][], factory: RDF.DataFactory) => RDF.Term | undefined | Promise<RDF.Term | undefined>;

type TableRows = Iterable<RDF.Term | RDF.Term[]> | AsyncIterable<RDF.Term | RDF.Term[]>;

/** Gives the rows of `?a ex:f (arguments)` as terms, or those of `(?a ?b) ex:f (arguments)` as arrays of terms. It may be a generator. */
export type TableFunction = (args: RDF.Term[], factory: RDF.DataFactory) => TableRows | Promise<TableRows>;

/** An entry of `extensionFunctions`. A generator function is a table function even without `{ table }` around it. */
export type ExtensionFunction =
  | ((args: RDF.Term[], factory: RDF.DataFactory) => RDF.Term | TableRows | Promise<RDF.Term | TableRows>)
  | { aggregate: AggregateFunction }
  | { table: TableFunction };

export interface UserFunctions {
  aggregates: ReadonlyMap<string, AggregateFunction>;
  tables: ReadonlyMap<string, TableFunction>;
  /** The IRIs of the scalar functions, which Comunica calls. */
  scalars: string[];
  dataFactory: RDF.DataFactory;
}

/** What an entry of `extensionFunctions` is, or `undefined` if it is none of the three. */
export function kindOfFunction(entry: unknown): 'scalar' | 'aggregate' | 'table' | undefined {
  if (typeof entry === 'function') {
    return /GeneratorFunction\]$/u.test(Object.prototype.toString.call(entry)) ? 'table' : 'scalar';
  }
  return (['aggregate', 'table'] as const).find(kind => typeof (Object(entry) as Record<string, unknown>)[kind] === 'function');
}

export function isTerm(value: unknown): value is RDF.Term {
  const { termType, equals } = Object(value) as Partial<RDF.Term>;
  return typeof termType === 'string' && typeof equals === 'function';
}

/** Reads the user's aggregates and table functions from a context that Comunica has preprocessed. */
export function userFunctionsOf(context: ReadableContext): UserFunctions {
  const read = (name: string): unknown => context.get({ name: `@comunica/actor-init-query:${name}`, dummy: undefined });
  const [aggregates, tables] = [new Map<string, AggregateFunction>(), new Map<string, TableFunction>()];
  const scalars: string[] = [];
  for (const [iri, entry] of Object.entries(read('extensionFunctions') ?? {}) as [string, unknown][]) {
    const kind = kindOfFunction(entry);
    if (kind === 'aggregate') {
      aggregates.set(iri, (entry as { aggregate: AggregateFunction }).aggregate);
    } else if (kind === 'table') {
      tables.set(iri, (typeof entry === 'function' ? entry : (entry as { table: unknown }).table) as TableFunction);
    } else if (aggregatorOf(iri)) {
      throw new TypeError(`${displayName(iri)} is an aggregate. Remove your function of that IRI, or give it as { aggregate: ([values]) => … }.`);
    } else {
      scalars.push(iri);
    }
  }
  return { aggregates, tables, scalars, dataFactory: read('dataFactory') as RDF.DataFactory };
}
