import { HANDOVER } from '@comunica-lateral/algebra-lateral/internal';
import { CompactStore } from '@comunica-lateral/evaluator-lateral';
import {
  ActorQuerySourceIdentifyHypermediaNone, type IActorQuerySourceIdentifyHypermediaNoneArgs,
} from '@comunica/actor-query-source-identify-hypermedia-none';
import { QuerySourceRdfJs } from '@comunica/actor-query-source-identify-rdfjs';
import type {
  IActionQuerySourceIdentifyHypermedia, IActorQuerySourceIdentifyHypermediaOutput, IActorQuerySourceIdentifyHypermediaTest,
} from '@comunica/bus-query-source-identify-hypermedia';
import { KeysInitQuery } from '@comunica/context-entries';
import { ActionContextKey, passTest, type TestResult } from '@comunica/core';
import { BindingsFactory } from '@comunica/utils-bindings-factory';
import type * as RDF from '@rdfjs/types';
import { CompactFileSource } from './CompactFileSource';

function readCompactly(quads: RDF.Stream): Promise<CompactStore> {
  const store = new CompactStore();
  return new Promise((resolve, reject) => {
    quads.on('error', reject).on('end', () => resolve(store)).on('data', (quad: RDF.Quad) => store.add(quad));
  });
}

/** Loads a document into the store that suits the query that first needs it, and shows that store to the prepared path. */
export class ActorQuerySourceIdentifyHypermediaStore extends ActorQuerySourceIdentifyHypermediaNone {
  // Components.js reads the parameters from a constructor of the class itself.
  public constructor(args: IActorQuerySourceIdentifyHypermediaNoneArgs) {
    super(args);
  }

  public override async testMetadata(): Promise<TestResult<IActorQuerySourceIdentifyHypermediaTest>> {
    // Just above Comunica's own actor for documents, and below every other.
    return passTest({ filterFactor: Number.MIN_VALUE });
  }

  public override async run(action: IActionQuerySourceIdentifyHypermedia): Promise<IActorQuerySourceIdentifyHypermediaOutput> {
    const { url, quads, context } = action;
    this.logInfo(context, `Identified as file source: ${url}`);
    const dataFactory = context.getSafe(KeysInitQuery.dataFactory);
    const bindingsFactory = await BindingsFactory.create(this.mediatorMergeBindingsContext, context, dataFactory);
    const named = { referenceValue: url, toString: (): string => `QuerySourceRdfJs(${url})` };
    if (context.has(new ActionContextKey(HANDOVER))) {
      return { source: Object.assign(new CompactFileSource(await readCompactly(quads), dataFactory, bindingsFactory), named) };
    }
    const store = await ActorQuerySourceIdentifyHypermediaNone.storeStream(quads);
    return { source: Object.assign(new QuerySourceRdfJs(store, dataFactory, bindingsFactory), named, { store }) };
  }
}
