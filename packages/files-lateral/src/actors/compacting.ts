// What the metadata actor and the source actor share to load a document into a `CompactStore` only once.
import { SEALED_QUERY, takesAllQueries } from '@comunica-lateral/algebra-lateral/internal';
import { CompactStore } from '@comunica-lateral/stores-lateral/lib/compact-store';
import { ActionContextKey } from '@comunica/core';
import type { IActionContext } from '@comunica/types';
import type * as RDF from '@rdfjs/types';

const FILLED_STORE: unique symbol = Symbol('filled store');

/** A stream of quads that may carry a function which waits for a store that already has them. */
type Quads = RDF.Stream & { [FILLED_STORE]?: () => Promise<CompactStore> };

export function withFilledStore(quads: RDF.Stream, filledStore: () => Promise<CompactStore>): RDF.Stream {
  return Object.assign(quads, { [FILLED_STORE]: filledStore });
}

/** Whether the context is that of a query that the plugin has taken. */
export function isForLateral(context: IActionContext): boolean {
  return takesAllQueries(context) || context.has(new ActionContextKey(SEALED_QUERY));
}

/** A store with the quads of a stream. If the metadata actor has already stored them, this is its store. */
export function readCompactly(quads: Quads, dataFactory: RDF.DataFactory): Promise<CompactStore> {
  return quads[FILLED_STORE]?.() ?? new Promise((resolve, reject) => {
    const store = new CompactStore(dataFactory);
    quads.on('error', reject).on('end', () => resolve(store)).on('data', (quad: RDF.Quad) => store.add(quad));
  });
}
