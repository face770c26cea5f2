// The messages between the page and its workers.
import type * as RDF from '@rdfjs/types';

/** What a query runs on: the program that serves the page, data typed into the page, a local file, or an endpoint. */
export type Source =
  | { kind: 'server' }
  | { kind: 'typed'; text: string }
  | { kind: 'file'; file: File }
  | { kind: 'endpoint'; address: string };

/** What the page asks of a worker: to check a query's text, to run the query, or to get its physical plan. */
export interface Task {
  action: 'check' | 'run' | 'plan';
  query: string;
  source: Source;
}

/** One row of a result. Its terms have lost their methods on the way from the worker. */
export type Cells = (RDF.Term | undefined)[];

/** An error or a warning for a range of the query's text. */
export interface Finding {
  from: number;
  to: number;
  severity: 'error' | 'warning';
  message: string;
}

/** A node of Comunica's physical plan. Those of a query without LATERAL have fewer figures. */
export interface PlanNode {
  logical: string;
  physical?: string;
  rows?: number;
  milliseconds?: number;
  cardinalityReal?: number;
  timeSelf?: number;
  children?: PlanNode[];
  childrenCompact?: { firstOccurrence: PlanNode }[];
}

/** What a worker sends to the page during a task. The last report is always `end`. */
export type Report =
  | { type: 'head'; head: string[]; prefixes: Record<string, string>; isBoolean: boolean }
  | { type: 'rows'; rows: Cells[] }
  | { type: 'findings'; findings: Finding[] }
  | { type: 'plan'; plan: PlanNode }
  | { type: 'warning'; message: string }
  | { type: 'end'; error?: string };
