import { mapTerm, type Operation, type Pattern, withLegalNames } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { Task } from '../../rows/flow';
import { CompactStore } from '../memory/compact';
import type { Endpoint } from './endpoint';

/** Each solution of `where` makes quads of the `patterns`. */
export interface Extract {
  where: Operation;
  patterns: Pattern[];
}

/** Copies some of an endpoint's quads, with one request. */
export function* copyFrom(endpoint: Endpoint, extracts: Extract[], factory: RDF.DataFactory): Task<CompactStore> {
  const store = new CompactStore(factory);
  const sent = extracts.map(({ where }) => withLegalNames(where));
  const answers = yield* endpoint.together(sent.map(({ operation }) => operation));
  for (const [position, { patterns }] of extracts.entries()) {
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
