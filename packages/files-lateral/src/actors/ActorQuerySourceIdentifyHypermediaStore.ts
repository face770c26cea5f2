// The actor that makes a source of a document. It extends Actor itself, since not every engine has the package of its bus.
import { isTakenByPlugin } from '@comunica-lateral/algebra-lateral/internal';
import { QuerySourceRdfJs } from '@comunica/actor-query-source-identify-rdfjs';
import type { MediatorMergeBindingsContext } from '@comunica/bus-merge-bindings-context';
import type {
  IActionQuerySourceIdentifyHypermedia, IActorQuerySourceIdentifyHypermediaOutput, IActorQuerySourceIdentifyHypermediaTest,
} from '@comunica/bus-query-source-identify-hypermedia';
import { KeysInitQuery } from '@comunica/context-entries';
import { ActionContextKey, Actor, failTest, type IActorArgs, passTest, type TestResult } from '@comunica/core';
import { BindingsFactory } from '@comunica/utils-bindings-factory';
import { RdfStore } from 'rdf-stores';
import { fileError } from '../errors';
import { type GraphKinds, ON_DOCUMENT } from '../graph-kinds';
import { CompactFileSource } from './CompactFileSource';
import { readCompactly } from './compacting';

/**
 * Loads a document into a store: a `CompactStore` if the plugin has taken the first query that needs it, and otherwise the kind that
 * Comunica uses. The source exposes either as its `store` member, which the evaluator reads directly.
 */
export class ActorQuerySourceIdentifyHypermediaStore extends Actor<
  IActionQuerySourceIdentifyHypermedia, IActorQuerySourceIdentifyHypermediaTest, IActorQuerySourceIdentifyHypermediaOutput, undefined
> {
  public readonly sourceType = 'file';
  public readonly mediatorMergeBindingsContext: MediatorMergeBindingsContext;

  /**
   * @param args -
   *   \ @defaultNested {<npmd:@comunica/bus-query-source-identify-hypermedia/^5.0.0/components/ActorQuerySourceIdentifyHypermedia.jsonld#ActorQuerySourceIdentifyHypermedia_default_bus> a <cc:components/Bus.jsonld#Bus>} bus
   */
  public constructor(args: IActorQuerySourceIdentifyHypermediaStoreArgs) {
    super(args);
    this.mediatorMergeBindingsContext = args.mediatorMergeBindingsContext;
  }

  public async test(action: IActionQuerySourceIdentifyHypermedia): Promise<TestResult<IActorQuerySourceIdentifyHypermediaTest>> {
    const { forceSourceType } = action;
    // The filter factor ranks this actor just above Comunica's own actor for documents, and below every other actor.
    return forceSourceType && forceSourceType !== this.sourceType ?
      failTest(`Actor ${this.name} is not able to handle source type ${forceSourceType}.`) :
      passTest({ filterFactor: Number.MIN_VALUE });
  }

  public async run(action: IActionQuerySourceIdentifyHypermedia): Promise<IActorQuerySourceIdentifyHypermediaOutput> {
    return this.load(action).catch((error: Error) => {
      throw action.url.startsWith('file://') ? fileError(action.url, error) : error;
    });
  }

  private async load({ url, quads, context }: IActionQuerySourceIdentifyHypermedia): Promise<IActorQuerySourceIdentifyHypermediaOutput> {
    this.logInfo(context, `Identified as file source: ${url}`);
    const dataFactory = context.getSafe(KeysInitQuery.dataFactory);
    const bindingsFactory = await BindingsFactory.create(this.mediatorMergeBindingsContext, context, dataFactory);
    const identity = { referenceValue: url, toString: (): string => `QuerySourceRdfJs(${url})` };
    const onDocument = context.get(new ActionContextKey<(url: string, kinds: GraphKinds) => void>(ON_DOCUMENT));
    const report = (size: number, hasDefaultGraph: boolean): void =>
      onDocument?.(url, hasDefaultGraph ? 'a default graph' : size > 0 ? 'only named graphs' : 'no data');
    if (isTakenByPlugin(context)) {
      const compact = await readCompactly(quads, dataFactory);
      report(compact.addedCount, compact.graphs().some(id => compact.decode(id).termType === 'DefaultGraph'));
      return { source: Object.assign(new CompactFileSource(compact, dataFactory, bindingsFactory), identity) };
    }
    // Comunica's own actor makes the same kind of store, so a query without LATERAL gets its rows in the usual order.
    const store = RdfStore.createDefault(true);
    await new Promise((resolve, reject) => store.import(quads).on('error', reject).once('end', resolve));
    report(store.size, !store.readQuads(undefined, undefined, undefined, dataFactory.defaultGraph()).next().done);
    return { source: Object.assign(new QuerySourceRdfJs(store, dataFactory, bindingsFactory), identity, { store }) };
  }
}

export interface IActorQuerySourceIdentifyHypermediaStoreArgs extends IActorArgs<
  IActionQuerySourceIdentifyHypermedia, IActorQuerySourceIdentifyHypermediaTest, IActorQuerySourceIdentifyHypermediaOutput, undefined
> {
  mediatorMergeBindingsContext: MediatorMergeBindingsContext;
}
