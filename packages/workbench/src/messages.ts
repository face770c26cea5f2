// The messages between the page and its workers.
import type * as RDF from '@rdfjs/types';

/** What a query runs on: the program that serves the page, data typed into the page, a local file, or an endpoint. */
export type Source =
  | { kind: 'server'; isLocal: boolean; prefixes: Record<string, string> }
  | { kind: 'typed'; text: string }
  | { kind: 'file'; file: File }
  | { kind: 'endpoint'; address: string };

/** What the page asks of a worker: to check a query's text, to run the query, to get its physical plan, or to summarize the source. */
export interface Task {
  action: 'check' | 'run' | 'plan' | 'summarize';
  query: string;
  source: Source;
  /** Whether the default graph is the union of all graphs. */
  isUnion: boolean;
}

/** One row of a result. Its terms have lost their methods on the way from the worker. */
export type Cells = (RDF.Term | undefined)[];

export interface Range {
  from: number;
  to: number;
}

/** Changes to the query's text that mend a mistake. */
export interface Fix {
  label: string;
  changes: (Range & { insert: string })[];
}

/** An error or a warning for a range of the query's text. */
export interface Finding extends Range {
  severity: 'error' | 'warning';
  message: string;
  /** Whether the range is a left variable that a sub-select hides. */
  isHidden?: boolean;
  fix?: Fix;
}

/** What a check has found in a query. */
export interface Analysis {
  findings: Finding[];
  /** The places at which a right side sees a variable of its left side. */
  visible: Range[];
}

/** A class or a property, with the number of its uses. */
export interface Usage {
  iri: string;
  count: number;
}

/** What a source holds. The classes and properties are the commonest ones, and the commonest is the first. */
export interface Summary {
  /** A remote source is only sampled, and has no sizes. */
  sizes?: { inDefaultGraph: number; inNamedGraphs: number; namedGraphs: number };
  classes: Usage[];
  properties: Usage[];
  prefixes: Record<string, string>;
}

/** A node of Comunica's physical plan. Comunica's own nodes have fewer figures than ours. */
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
  | { type: 'start' }
  | { type: 'head'; head: string[]; prefixes: Record<string, string>; isBoolean: boolean }
  | { type: 'rows'; rows: Cells[] }
  | { type: 'analysis'; analysis: Analysis }
  | { type: 'summary'; summary: Summary }
  | { type: 'plan'; plan: PlanNode }
  | { type: 'warning'; message: string }
  | { type: 'end'; error?: string };
