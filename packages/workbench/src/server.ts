// Sends queries to the HTTP program that serves the page.
import { build } from '@comunica-lateral/algebra-lateral/internal';
import { JsonRowSplitter } from '@comunica-lateral/endpoints-lateral/lib/protocol/json-rows';
import { textOf } from '@comunica-lateral/endpoints-lateral/lib/protocol/results';
import type { Table } from '@comunica-lateral/query-sparql-lateral/lib/rows';
import type * as RDF from '@rdfjs/types';
import { Parser } from 'n3';
import { SparqlJsonParser } from 'sparqljson-parse';
import type { Cells, PlanNode, Task } from './messages';

const JSON_RESULTS = 'application/sparql-results+json';

async function post(path: string, { query, isUnion }: Task, accept: string): Promise<Response> {
  const headers = { accept, 'content-type': 'application/sparql-query' };
  const response = await fetch(`${path}?union=${isUnion}`, { method: 'POST', headers, body: query });
  if (!response.ok) {
    throw new Error((await response.text()).trim());
  }
  return response;
}

function brokenOff(): never {
  throw new Error('The program broke off the result, so it is not complete. The query has failed or has passed the time limit.');
}

export async function planAtServer(task: Task): Promise<PlanNode> {
  return (await post('/workbench/plan', task, 'application/json')).json();
}

async function* asAsyncIterable<T>(items: Iterable<T>): AsyncIterable<T> {
  yield* items;
}

/** Reads a response up to its variables. Its rows are read as the table asks for them. */
async function tableIn(response: Response): Promise<Table> {
  const [texts, splitter] = [textOf(response), new JsonRowSplitter()];
  const parser = new SparqlJsonParser({ dataFactory: build.DF as RDF.DataFactory, prefixVariableQuestionMark: true });
  const waiting: unknown[][] = [];
  async function readOn(): Promise<boolean> {
    const { done, value } = await texts.next().catch(brokenOff);
    if (done && !(splitter.isComplete() && splitter.variables)) {
      brokenOff();
    }
    waiting.push(done ? [] : splitter.add(value));
    return !done;
  }
  while (!splitter.variables) {
    await readOn();
  }
  const head = splitter.variables;
  async function* rows(): AsyncIterable<Cells> {
    do {
      yield* waiting.splice(0).flat().map(json => parser.parseJsonBindings(json)).map(row => head.map(name => row[`?${name}`]));
    } while (await readOn());
  }
  return { head, rows: rows() };
}

/** Runs a query at the server's endpoint. Gives a boolean for ASK, and otherwise a table. */
export async function askServer(task: Task, form: 'boolean' | 'quads' | 'bindings'): Promise<Table | boolean> {
  const response = await post('/workbench/query', task, form === 'quads' ? 'application/n-quads' : JSON_RESULTS);
  if (form === 'boolean') {
    return (await response.json() as { boolean: boolean }).boolean;
  }
  if (form === 'quads') {
    const head = ['subject', 'predicate', 'object', 'graph'] as const;
    const quads = new Parser({ format: 'application/n-quads*' }).parse(await response.text().catch(brokenOff));
    return { head: [...head], rows: asAsyncIterable(quads.map(quad => head.map(position => quad[position]))) };
  }
  return tableIn(response);
}
