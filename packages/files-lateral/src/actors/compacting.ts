// What the metadata actor and the source actor share to load a document into a `CompactStore` only once.
import { CompactStore } from '@comunica-lateral/stores-lateral/lib/compact-store';
import type * as RDF from '@rdfjs/types';

const FILLED_STORE: unique symbol = Symbol('filled store');

/** A stream of quads that may carry a function which waits for a store that already has them. */
type Quads = RDF.Stream & { [FILLED_STORE]?: () => Promise<CompactStore> };

export function withFilledStore(quads: RDF.Stream, filledStore: () => Promise<CompactStore>): RDF.Stream {
  return Object.assign(quads, { [FILLED_STORE]: filledStore });
}

/** A store with the quads of a stream. If the metadata actor has already stored them, this is its store. */
export function readCompactly(quads: Quads, dataFactory: RDF.DataFactory): Promise<CompactStore> {
  return quads[FILLED_STORE]?.() ?? new Promise((resolve, reject) => {
    const store = new CompactStore(dataFactory);
    quads.on('error', reject).on('end', () => resolve(store)).on('data', (quad: RDF.Quad) => store.add(quad));
  });
}
