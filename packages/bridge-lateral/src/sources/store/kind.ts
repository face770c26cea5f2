// The kind of source for files and plain stores, which are read directly from memory.
import { build } from '@comunica-lateral/algebra-lateral/internal';
import { detach, Pause, type Task } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import { readStream } from '@comunica-lateral/evaluator-lateral/lib/rows/streams';
import { QUAD_VARIABLES } from '@comunica-lateral/evaluator-lateral/lib/sources/quad-lookup';
import type { Source } from '@comunica-lateral/evaluator-lateral/lib/sources/source';
import { CompactStore } from '@comunica-lateral/stores-lateral/lib/compact-store';
import { openInMemory } from '@comunica-lateral/stores-lateral/lib/open-in-memory';
import { isPlainStore, type Store } from '@comunica-lateral/stores-lateral/lib/term-store';
import type { IActionContext, IQuerySource } from '@comunica/types';
import { KEYS } from '../../context-keys';
import type { IdentifiedSource } from '../identify-source';
import { labelsOf, type SourceKind, type SourceOptions } from '../source-kind';

/** Opens a store that has the quads of one of Comunica's sources, so that it gives what that source would. */
export function openStore(store: Store | CompactStore, reason: string, identified: IdentifiedSource, options: SourceOptions): Source {
  const { context } = identified;
  return openInMemory(store, {
    reason,
    labels: labelsOf(identified, options),
    budget: options.budget,
    unionDefaultGraph: Boolean(context.get(KEYS.unionDefaultGraph)),
    cache: options.engine.cache.stores,
    // A value depends on the default time zone and on the type hierarchy. A custom hierarchy may change at any time.
    valueSettings: context.get(KEYS.superTypeProvider) ? undefined : JSON.stringify(context.get(KEYS.defaultTimeZone) ?? ''),
  });
}

function* copyOf(document: IQuerySource, context: IActionContext, { engine, timeSlice }: SourceOptions): Task<CompactStore> {
  const copies = engine.cache.documentCopies;
  if (!copies.has(document)) {
    const store = new CompactStore(context.getSafe(KEYS.dataFactory));
    const [s, p, o, g] = QUAD_VARIABLES;
    const pattern = Object.assign(build.DF.quad(s, p, o, g), { type: 'pattern' });
    for (const found of readStream(document.queryBindings(pattern, context.set(KEYS.unionDefaultGraph, true)))) {
      if (found instanceof Pause) {
        yield found;
      } else {
        store.add(build.DF.quad(found.get(s)!, found.get(p)!, found.get(o)!, found.get(g)));
      }
      if (timeSlice.isOver()) {
        yield timeSlice.pause();
      }
    }
    copies.set(document, store);
  }
  return copies.get(document)!;
}

export const STORE_KIND: SourceKind = {
  open(identified, options) {
    const { name, rdfJs, files, document, context } = identified;
    const reason = `${name} ${files === 'merged' ? 'are merged files' : `is a plain ${files || document ? 'file' : 'store'}`}`;
    if (document) {
      const copying = Promise.resolve(detach(copyOf(document, context, options), options.signal));
      return copying.then(store => openStore(store, reason, identified, options));
    }
    return rdfJs && (rdfJs instanceof CompactStore || isPlainStore(rdfJs)) ? openStore(rdfJs, reason, identified, options) : undefined;
  },
};
