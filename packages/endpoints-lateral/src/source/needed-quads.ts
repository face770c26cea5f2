// Fetches all the quads that a query needs from one endpoint in a single request, within which a blank node's label holds.
import type { Operation } from '@comunica-lateral/algebra-lateral/internal';
import { neededSubgraph, type Participation } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/needed-subgraph';
import { normalize } from '@comunica-lateral/evaluator-lateral/lib/planner/rewrite/normalize';
import type { Task } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import type { Source } from '@comunica-lateral/evaluator-lateral/lib/sources/source';
import type { CompactStore } from '@comunica-lateral/stores-lateral/lib/compact-store';
import type * as RDF from '@rdfjs/types';
import type { Endpoint } from './endpoint';
import { endpointOf } from './endpoint-source';
import { fetchSubgraph } from './subgraph';

/** How an endpoint takes part in the patterns inside `SERVICE serviceTarget`, or without a target, in those outside any SERVICE. */
function participationOf(endpoint: Endpoint, sources: Source[], serviceTarget: RDF.Term | undefined): Participation {
  if (serviceTarget?.termType === 'Variable') {
    return 'one of several';
  }
  if (serviceTarget) {
    return serviceTarget.value === endpoint.name ? 'only source' : 'none';
  }
  if (!sources.some(source => endpointOf(source) === endpoint)) {
    return 'none';
  }
  return sources.length === 1 ? 'only source' : 'one of several';
}

/** @param sources All sources of the query. */
export function* fetchNeededQuads(endpoint: Endpoint, pattern: Operation, sources: Source[], factory: RDF.DataFactory): Task<CompactStore> {
  const queries = neededSubgraph(normalize(pattern), target => participationOf(endpoint, sources, target));
  return (yield* fetchSubgraph(endpoint, queries, factory, { mergesFromGraphs: true })).store;
}
