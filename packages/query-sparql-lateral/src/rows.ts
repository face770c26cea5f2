// Presents a query's result as a table of terms, for the query program and the workbench.
import type { QueryType } from '@comunica/types';
import type * as RDF from '@rdfjs/types';

/** The kind of result that a query has: `bindings`, `quads`, `boolean`, or `void` for an update. */
export type Form = QueryType['resultType'];

const FORMS: Record<string, Form> = { ask: 'boolean', construct: 'quads', describe: 'quads', project: 'bindings' };

/** What kind of result a parsed query has. */
export function formOf(operation: { type: string; input?: unknown }): Form {
  const isModifier = ['from', 'slice', 'distinct', 'reduced'].includes(operation.type);
  return isModifier ? formOf(operation.input as typeof operation) : FORMS[operation.type] ?? 'void';
}

export interface Table {
  head: string[];
  rows: AsyncIterable<(RDF.Term | undefined)[]>;
}

/** The bindings or the quads of a result, as a table. */
export async function tableOf(result: Extract<QueryType, { resultType: 'bindings' | 'quads' }>): Promise<Table> {
  if (result.resultType === 'quads') {
    const head = ['subject', 'predicate', 'object', 'graph'] as const;
    return { head: [...head], rows: (await result.execute()).map(quad => head.map(position => quad[position])) };
  }
  // The stream may fail while the metadata is awaited, and an error without a listener would crash the process.
  const stream = await result.execute();
  const failed = new Promise<never>((_resolve, reject) => stream.once('error', reject));
  const { variables } = await Promise.race([result.metadata(), failed]);
  return { head: variables.map(({ value }) => value), rows: stream.map(row => variables.map(variable => row.get(variable))) };
}
