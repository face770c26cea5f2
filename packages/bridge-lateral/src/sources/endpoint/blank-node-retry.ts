// Evaluates a query again on a copy of an endpoint's quads, once the identity of that endpoint's blank nodes matters.
import { type Operation, type SealedClause, userFunctionsOf } from '@comunica-lateral/algebra-lateral/internal';
import { withStableBlankNodes } from '@comunica-lateral/endpoints-lateral/lib/operators/stable-blank-nodes';
import { EndpointSource } from '@comunica-lateral/endpoints-lateral/lib/source/endpoint-source';
import { fetchNeededQuads } from '@comunica-lateral/endpoints-lateral/lib/source/needed-quads';
import { tableNamesOf, withTableCalls } from '@comunica-lateral/evaluator-lateral/lib/planner/rewrite/find-table-calls';
import { collect, type PausableIterable, type Task, wait } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import type { Row } from '@comunica-lateral/evaluator-lateral/lib/rows/row';
import type { Source } from '@comunica-lateral/evaluator-lateral/lib/sources/source';
import { KEYS } from '../../context-keys';
import type { HostProvider } from '../../host/host-provider';
import type { SourceOptions } from '../source-kind';

/** This many results with an endpoint's blank nodes may be held back, however low `lateralMemory` is. */
const MIN_HELD_ROWS = 10_000;

interface Attempt extends SourceOptions {
  clause: SealedClause;
  operations: Operation[];
  columns: number[];
  hosts: HostProvider;
}

/**
 * Watches the rows of a query that may read from an endpoint. A blank node's label only holds within one response, so the copy for
 * `evaluateAgain` is fetched in a single request.
 */
export function retryForBlankNodes(
  rows: PausableIterable<Row>,
  { clause, operations, columns, hosts, budget, endpoints, subgraphs }: Attempt,
  sources: Source[],
  evaluateAgain: (subgraphs: SourceOptions['subgraphs']) => Promise<PausableIterable<Row>>,
): PausableIterable<Row> {
  function* evaluateOnSubgraph(endpointId: number): Task<Row[]> {
    const endpoint = [...endpoints.values()].find(({ id }) => id === endpointId);
    if (!endpoint || subgraphs.has(endpoint.name) || hosts.hasCustomActors) {
      throw new Error('a copy of its triples cannot answer the query, which has a custom actor or calls a service or function of the server');
    }
    const { tables } = userFunctionsOf(hosts.context);
    const pattern = withTableCalls(clause.pattern, tableNamesOf(iri => tables.has(iri)), true);
    const store = yield* fetchNeededQuads(endpoint, pattern, sources, hosts.context.getSafe(KEYS.dataFactory));
    return yield* collect(yield* wait(evaluateAgain(new Map([...subgraphs, [endpoint.name, store]]))));
  }

  const maxHeldRows = Math.max(MIN_HELD_ROWS, budget.availableRows);
  const hasEndpoints = sources.some(source => source instanceof EndpointSource) || operations.some(({ type }) => type === 'service');
  return hasEndpoints ? withStableBlankNodes(rows, { columns, evaluateOnSubgraph, maxHeldRows }) : rows;
}
