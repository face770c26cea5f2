import type { Operation, Solution } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { MemoryBudget } from '../../rows/memory-budget';
import type { Readable } from '../../rows/streams';
import type { LookupForecast } from './lookup-forecast';

/** A leaf that the host has started on. */
export interface HostResult {
  stream: Readable<RDF.Bindings>;
  size: () => Promise<ResultSize>;
}

export interface ResultSize {
  rows: number;
  /** The rows in one response, if they come in pages. */
  pageSize?: number;
}

/** A leaf that has been through the host's optimizers. */
export interface OptimizedLeaf {
  /** With these values for some of its variables. */
  open: (row: Solution) => Promise<HostResult>;
  /** Joined with these rows, which all bind the same variables. */
  openBatch: (rows: Solution[]) => Promise<HostResult>;
  /** Constants could change what it means, or its sources take many rows in one request. */
  prefersBatches: boolean;
  /** Starts each operand of the join that it is. Nothing if it is no join. */
  openParts: () => Promise<HostResult>[];
}

/** The query engine, as it answers leaves on some of its sources. */
export interface Host {
  /** `isInternalLookup` is for a lookup that the query does not have as a pattern, such as a step of a path. Only stock optimizers see it. */
  optimize: (leaf: Operation, isInternalLookup: boolean) => Promise<OptimizedLeaf>;
  /** The most lookups that wait for their first answer at once. */
  concurrency: number;
  batchSize: number;
  budget: MemoryBudget;
  forecast: LookupForecast;
  signal: AbortSignal;
  /** Throws for a term that cannot be looked up: a blank node of an endpoint. */
  checkKey: (term: RDF.Term) => void;
}
