import { fileError } from '@comunica-lateral/files-lateral/lib/errors';
import {
  ActorQuerySourceIdentifyHypermediaNone, type IActorQuerySourceIdentifyHypermediaNoneArgs,
} from '@comunica/actor-query-source-identify-hypermedia-none';
import { QuerySourceRdfJs } from '@comunica/actor-query-source-identify-rdfjs';
import type {
  IActionQuerySourceIdentifyHypermedia, IActorQuerySourceIdentifyHypermediaOutput, IActorQuerySourceIdentifyHypermediaTest,
} from '@comunica/bus-query-source-identify-hypermedia';
import { KeysInitQuery } from '@comunica/context-entries';
import { passTest, type TestResult } from '@comunica/core';
import { BindingsFactory } from '@comunica/utils-bindings-factory';
import { CompactFileSource } from './CompactFileSource';
import { isForLateral, readCompactly } from './compacting';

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
    return this.load(action).catch((error: Error) => {
      throw action.url.startsWith('file://') ? fileError(action.url, error) : error;
    });
  }

  private async load({ url, quads, context }: IActionQuerySourceIdentifyHypermedia): Promise<IActorQuerySourceIdentifyHypermediaOutput> {
    this.logInfo(context, `Identified as file source: ${url}`);
    const dataFactory = context.getSafe(KeysInitQuery.dataFactory);
    const bindingsFactory = await BindingsFactory.create(this.mediatorMergeBindingsContext, context, dataFactory);
    const named = { referenceValue: url, toString: (): string => `QuerySourceRdfJs(${url})` };
    if (isForLateral(context)) {
      const compact = await readCompactly(quads, dataFactory);
      return { source: Object.assign(new CompactFileSource(compact, dataFactory, bindingsFactory), named) };
    }
    const store = await ActorQuerySourceIdentifyHypermediaNone.storeStream(quads);
    return { source: Object.assign(new QuerySourceRdfJs(store, dataFactory, bindingsFactory), named, { store }) };
  }
}
