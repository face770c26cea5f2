// Sends queries to the HTTP program that serves the page.
import { build } from '@comunica-lateral/algebra-lateral/internal';
import { parseResults } from '@comunica-lateral/evaluator-lateral/lib/sources/endpoint/results';
import type { Table } from '@comunica-lateral/query-sparql-lateral/lib/rows';
import type * as RDF from '@rdfjs/types';
import { Parser } from 'n3';
import type { Cells, PlanNode } from './messages';

type ResultStream = NodeJS.EventEmitter & AsyncIterable<Record<string, RDF.Term>>;

const JSON_RESULTS = 'application/sparql-results+json';

async function post(path: string, query: string, accept: string): Promise<Response> {
  const response = await fetch(path, { method: 'POST', headers: { accept, 'content-type': 'application/sparql-query' }, body: query });
  if (!response.ok) {
    throw new Error((await response.text()).trim());
  }
  return response;
}

export async function planAtServer(query: string): Promise<PlanNode> {
  return (await post('/workbench/plan', query, 'application/json')).json();
}

async function* asAsyncIterable<T>(items: Iterable<T>): AsyncIterable<T> {
  yield* items;
}

/** Runs a query at the server's endpoint. Gives a boolean for ASK, and otherwise a table. */
export async function askServer(query: string, form: 'boolean' | 'quads' | 'bindings'): Promise<Table | boolean> {
  const response = await post('/sparql', query, form === 'quads' ? 'application/n-quads' : JSON_RESULTS);
  if (form === 'boolean') {
    return (await response.json() as { boolean: boolean }).boolean;
  }
  if (form === 'quads') {
    const head = ['subject', 'predicate', 'object', 'graph'] as const;
    const quads = new Parser({ format: 'application/n-quads*' }).parse(await response.text());
    return { head: [...head], rows: asAsyncIterable(quads.map(quad => head.map(position => quad[position]))) };
  }
  // The result is a Node stream, which has a `variables` event and can be iterated. The type that `parseResults` declares has neither.
  const stream = parseResults(response, build.DF as RDF.DataFactory) as unknown as ResultStream;
  const variables = await new Promise<RDF.Variable[]>((resolve, reject) => stream.on('variables', resolve).on('error', reject));
  async function* rows(): AsyncIterable<Cells> {
    for await (const row of stream) {
      yield variables.map(({ value }) => row[`?${value}`]);
    }
  }
  return { head: variables.map(({ value }) => value), rows: rows() };
}
