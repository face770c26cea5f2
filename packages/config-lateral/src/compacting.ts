// What the metadata actor and the source actor share to load a document into a `CompactStore` only once.
import { HANDOVER, takesAllQueries } from '@comunica-lateral/algebra-lateral/internal';
import { CompactStore } from '@comunica-lateral/evaluator-lateral';
import { ActionContextKey } from '@comunica/core';
import type { IActionContext } from '@comunica/types';
import type * as RDF from '@rdfjs/types';

/** For each stream whose quads `ActorRdfMetadataCompact` is already storing, a function that waits for the filled store. */
export const COMPACTED: WeakMap<RDF.Stream, () => Promise<CompactStore>> = new WeakMap();

/** Whether the context is that of a query that the plugin has taken. */
export function isForLateral(context: IActionContext): boolean {
  return takesAllQueries(context) || context.has(new ActionContextKey(HANDOVER));
}

/** A store with the quads of a stream. If the metadata actor has already stored them, this is its store. */
export function readCompactly(quads: RDF.Stream, dataFactory: RDF.DataFactory): Promise<CompactStore> {
  return COMPACTED.get(quads)?.() ?? new Promise((resolve, reject) => {
    const store = new CompactStore(dataFactory);
    quads.on('error', reject).on('end', () => resolve(store)).on('data', (quad: RDF.Quad) => store.add(quad));
  });
}
