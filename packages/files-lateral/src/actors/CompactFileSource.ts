// The query source for a document that is held in a `CompactStore`.
import type { CompactStore } from '@comunica-lateral/stores-lateral/lib/compact-store';
import { QuerySourceRdfJs } from '@comunica/actor-query-source-identify-rdfjs';
import type { ComunicaDataFactory } from '@comunica/types';
import type { BindingsFactory } from '@comunica/utils-bindings-factory';
import { RdfStore } from 'rdf-stores';

type Method<Name extends 'queryBindings' | 'queryQuads'> = QuerySourceRdfJs[Name];

/**
 * A document that was loaded for our evaluator. The evaluator reads `store` directly. When Comunica itself first queries this
 * source, the quads are copied to a store of Comunica's kind, in the document's order, so that the rows come as without the plugin.
 */
export class CompactFileSource extends QuerySourceRdfJs {
  /** Comunica's store while it is still empty, and `undefined` once the quads have been copied to it. */
  private unfilled: RdfStore | undefined;

  public constructor(public readonly store: CompactStore, dataFactory: ComunicaDataFactory, bindingsFactory: BindingsFactory) {
    const unfilled = RdfStore.createDefault(true);
    super(unfilled, dataFactory, bindingsFactory);
    this.unfilled = unfilled;
  }

  public override queryBindings(...args: Parameters<Method<'queryBindings'>>): ReturnType<Method<'queryBindings'>> {
    this.fill();
    return super.queryBindings(...args);
  }

  public override queryQuads(...args: Parameters<Method<'queryQuads'>>): ReturnType<Method<'queryQuads'>> {
    this.fill();
    return super.queryQuads(...args);
  }

  private fill(): void {
    if (this.unfilled) {
      for (const quad of this.store.added()) {
        this.unfilled.addQuad(quad);
      }
      this.unfilled = undefined;
    }
  }
}
