import type * as RDF from '@rdfjs/types';

// What the page and its workers tell each other.

export type Source =
  | { kind: 'server' }
  | { kind: 'typed'; text: string }
  | { kind: 'file'; file: File }
  | { kind: 'endpoint'; address: string };

export interface Task {
  action: 'check' | 'run' | 'plan';
  query: string;
  source: Source;
}

/** Terms arrive without their methods. */
export type Cells = (RDF.Term | undefined)[];

export interface Finding {
  from: number;
  to: number;
  severity: 'error' | 'warning';
  message: string;
}

/** A node of Comunica's physical plan. Those of a query without LATERAL have fewer figures. */
export interface Step {
  logical: string;
  physical?: string;
  rows?: number;
  milliseconds?: number;
  cardinalityReal?: number;
  timeSelf?: number;
  children?: Step[];
  childrenCompact?: { firstOccurrence: Step }[];
}

export type Report =
  | { type: 'head'; head: string[]; prefixes: Record<string, string>; isAnswer: boolean }
  | { type: 'rows'; rows: Cells[] }
  | { type: 'findings'; findings: Finding[] }
  | { type: 'plan'; plan: Step }
  | { type: 'warning'; message: string }
  | { type: 'end'; error?: string };
