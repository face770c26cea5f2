// The interface of the host: the Comunica engine, as it answers leaves. host-provider.ts implements it.
import type { Operation, Solution } from '@comunica-lateral/algebra-lateral/internal';
import type { MemoryBudget } from '@comunica-lateral/evaluator-lateral/lib/rows/memory-budget';
import type { Readable } from '@comunica-lateral/evaluator-lateral/lib/rows/streams';
import type { LookupForecast } from '@comunica-lateral/evaluator-lateral/lib/sources/lookup-forecast';
import type * as RDF from '@rdfjs/types';

/** Comunica's bindings, or what a fast path gives in their place. */
export type HostSolution = RDF.Bindings | { get: (name: string) => RDF.Term | undefined };

/** The host's result for a leaf. Its stream must be read or discarded. */
export interface HostResult {
  stream: Readable<HostSolution>;
  /** A result that can only be counted by reading it may stop once it has more than `limit` rows. */
  size: (limit?: number) => Promise<ResultSize>;
}

/** The host's estimate of a result's size. */
export interface ResultSize {
  rows: number;
  /** The counting has stopped, so there may be many more. */
  isLowerBound?: boolean;
  /** The rows in one response, if they come in pages. */
  pageSize?: number;
}

/** A leaf that has been through the host's optimizers. */
export interface OptimizedLeaf {
  /** Runs the leaf with the row's terms substituted for their variables. */
  open: (row: Solution) => Promise<HostResult>;
  /** Runs the leaf joined with these rows, which all bind the same variables. */
  openBatch: (rows: Solution[]) => Promise<HostResult>;
  /** True if substitution could change the leaf's meaning, or if one of its sources takes many rows in one request. */
  prefersBatches: boolean;
  /** Runs each operand separately, if the leaf is a join. Otherwise the array is empty. */
  openOperands: () => Promise<HostResult>[];
}

/** Comunica, restricted to some of the query's sources. */
export interface Host {
  /** `isInternalLookup` marks a lookup that is no pattern of the query, such as a step of a path. Only stock optimizers see those. */
  optimize: (leaf: Operation, isInternalLookup: boolean) => Promise<OptimizedLeaf>;
  /** The maximum number of lookups that wait for their first result at the same time. */
  concurrency: number;
  batchSize: number;
  budget: MemoryBudget;
  forecast: LookupForecast;
  signal: AbortSignal;
  /** Throws for a term that cannot be looked up: a blank node of an endpoint. */
  checkLookupTerm: (term: RDF.Term) => void;
}
