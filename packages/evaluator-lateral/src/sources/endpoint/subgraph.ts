// Copies the quads that a query needs from an endpoint in one request, so that their blank nodes have consistent labels.
import { mapTerm, type Operation, type Pattern, withLegalNames } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { Task } from '../../rows/pausable';
import { CompactStore } from '../memory/compact-store';
import type { Endpoint } from './endpoint';

/** Like a CONSTRUCT query: each solution of `where` is filled into the `patterns`, which gives quads. */
export interface SubgraphQuery {
  where: Operation;
  patterns: Pattern[];
}

/** Runs all queries in one request, and gives their quads as a store. */
export function* fetchSubgraph(endpoint: Endpoint, queries: SubgraphQuery[], factory: RDF.DataFactory): Task<CompactStore> {
  const store = new CompactStore(factory);
  const sent = queries.map(({ where }) => withLegalNames(where));
  const answers = yield* endpoint.selectInOneResponse(sent.map(({ operation }) => operation));
  for (const [position, { patterns }] of queries.entries()) {
    for (const row of answers[position]) {
      const fill = (term: RDF.Term): RDF.Term =>
        mapTerm(term, leaf => leaf.termType === 'Variable' ? row[`?${sent[position].nameOf(leaf.value)}`]! : leaf);
      for (const { subject, predicate, object, graph } of patterns) {
        store.add(factory.quad(...[subject, predicate, object, graph].map(fill) as Parameters<RDF.DataFactory['quad']>));
      }
    }
  }
  return store;
}
