import type { Operation, Solution } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { Budget } from '../../rows/budget';
import type { Readable } from '../../rows/streams';
import type { Forecast } from './forecast';

/** A leaf that the host has started on. */
export interface Answer {
  stream: Readable<RDF.Bindings>;
  size: () => Promise<Size>;
}

export interface Size {
  rows: number;
  /** The rows in one response, if they come in pages. */
  pageSize?: number;
}

/** A leaf that has been through the host's optimizers. */
export interface Optimized {
  /** With these values for some of its variables. */
  open: (row: Solution) => Promise<Answer>;
  /** Joined with these rows, which all bind the same variables. */
  openBatch: (rows: Solution[]) => Promise<Answer>;
  /** Constants could change what it means, or its sources take many rows in one request. */
  prefersBatches: boolean;
  /** Starts each operand of the join that it is. Nothing if it is no join. */
  openParts: () => Promise<Answer>[];
}

/** The query engine, as it answers leaves on some of its sources. */
export interface Host {
  /** `isOwn` is for a lookup that the query does not have as a pattern, such as a step of a path. Only stock optimizers see it. */
  optimize: (leaf: Operation, isOwn: boolean) => Promise<Optimized>;
  /** The most lookups that wait for their first answer at once. */
  concurrency: number;
  batchSize: number;
  budget: Budget;
  forecast: Forecast;
  signal: AbortSignal;
  /** Throws for a term that cannot be looked up: a blank node of an endpoint. */
  checkKey: (term: RDF.Term) => void;
}
