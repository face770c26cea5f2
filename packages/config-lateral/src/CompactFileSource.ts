import { QuerySourceRdfJs } from '@comunica/actor-query-source-identify-rdfjs';
import type { CompactStore } from '@comunica-lateral/evaluator-lateral';
import type { ComunicaDataFactory } from '@comunica/types';
import type { BindingsFactory } from '@comunica/utils-bindings-factory';
import { RdfStore } from 'rdf-stores';

type Method<Name extends 'queryBindings' | 'queryQuads'> = QuerySourceRdfJs[Name];

/**
 * A document that was loaded for a query with LATERAL. Comunica's own store is only filled when Comunica itself reads the
 * document, and in the document's order, so that its answers come as they would without the plugin.
 */
export class CompactFileSource extends QuerySourceRdfJs {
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
