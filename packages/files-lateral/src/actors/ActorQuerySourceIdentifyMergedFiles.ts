// The actor that makes one source of several documents. It extends Actor itself, as this package's other actors do.
import { isTakenByPlugin } from '@comunica-lateral/algebra-lateral/internal';
import { isStockActor } from '@comunica-lateral/bridge-lateral/lib/stock-actors';
import { CompactStore } from '@comunica-lateral/stores-lateral/lib/compact-store';
import type { MediatorMergeBindingsContext } from '@comunica/bus-merge-bindings-context';
import type { IActionQuerySourceIdentify, IActorQuerySourceIdentifyOutput } from '@comunica/bus-query-source-identify';
import { KeysInitQuery } from '@comunica/context-entries';
import { ActionContext, Actor, failTest, type IActorArgs, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import type { IActionContext, IQuerySource, IQuerySourceWrapper } from '@comunica/types';
import { BindingsFactory } from '@comunica/utils-bindings-factory';
import { LRUCache } from 'lru-cache';
import { CompactFileSource } from './CompactFileSource';
import { readCompactly } from './compacting';

/** How many merges are kept that start with the same document. */
const MAX_MERGES = 4;

/** The public members of Comunica's source for an address, by which the document behind it is found. */
interface AddressSource extends IQuerySource {
  sourcesState?: { get: (url: unknown) => Promise<{ source: IQuerySource }> | undefined };
}

interface Merge {
  documents: IQuerySource[];
  store: Promise<CompactStore>;
}

/** The sources that Comunica's optimizer `group-file-sources` asks to have merged, if that is what the action is. */
function membersOf({ querySourceUnidentified }: IActionQuerySourceIdentify): AddressSource[] | undefined {
  const { type, value } = querySourceUnidentified as { type?: string; value: unknown };
  const members = type === 'compositefile' && Array.isArray(value) ? value.map((each: Partial<IQuerySourceWrapper>) => each.source) : [];
  return members.length > 0 && members.every(member => member && 'sourcesState' in member) ? members as AddressSource[] : undefined;
}

/** The source of the document at an address. It is a new object whenever Comunica has loaded the document again. */
async function documentOf(member: AddressSource, context: IActionContext): Promise<IQuerySource> {
  await member.getSelectorShape(context);
  return (await member.sourcesState!.get(member.referenceValue))?.source ?? member;
}

async function mergeAll(documents: IQuerySource[], context: IActionContext): Promise<CompactStore> {
  const dataFactory = context.getSafe(KeysInitQuery.dataFactory);
  const [s, p, o, g] = ['s', 'p', 'o', 'g'].map(name => dataFactory.variable(name));
  const everything = Object.assign(dataFactory.quad(s, p, o, g), { type: 'pattern' });
  const stores = await Promise.all(documents.map(async document =>
    document instanceof CompactFileSource ? document.store : readCompactly(document.queryQuads(everything, context), dataFactory)));
  return CompactStore.merge(stores, dataFactory);
}

/**
 * Merges the documents of a query that the plugin has taken into one `CompactStore`, which later queries reuse until a document is loaded
 * again. Comunica's own actor, which still serves all other queries, copies all their quads for each query.
 */
export class ActorQuerySourceIdentifyMergedFiles extends Actor<
  IActionQuerySourceIdentify, IActorTest, IActorQuerySourceIdentifyOutput, undefined
> {
  public readonly mediatorMergeBindingsContext: MediatorMergeBindingsContext;
  /** By their first document, and then by their addresses. A merge is freed when Comunica lets go of that document. */
  private readonly merges = new WeakMap<IQuerySource, LRUCache<string, Merge>>();

  /**
   * @param args -
   *   \ @defaultNested {<npmd:@comunica/bus-query-source-identify/^5.0.0/components/ActorQuerySourceIdentify.jsonld#ActorQuerySourceIdentify_default_bus> a <cc:components/Bus.jsonld#Bus>} bus
   */
  public constructor(args: IActorQuerySourceIdentifyMergedFilesArgs) {
    super(args);
    this.mediatorMergeBindingsContext = args.mediatorMergeBindingsContext;
    // This actor goes before Comunica's, and before no other. `beforeActors` cannot say that, as a config may lack Comunica's actor.
    const others = this.bus.publish({ querySourceUnidentified: { value: '' }, context: new ActionContext() }).map(({ actor }) => actor);
    this.bus.addDependencies(this, others.filter(isStockActor));
  }

  public async test(action: IActionQuerySourceIdentify): Promise<TestResult<IActorTest>> {
    return membersOf(action) && isTakenByPlugin(action.context) ?
      passTestVoid() :
      failTest('This actor only merges the documents of a query with LATERAL');
  }

  public async run(action: IActionQuerySourceIdentify): Promise<IActorQuerySourceIdentifyOutput> {
    const { context } = action;
    const members = membersOf(action)!;
    const documents = [...new Set(await Promise.all(members.map(member => documentOf(member, context))))];
    const names = members.map(({ referenceValue }) => referenceValue as string);
    const dataFactory = context.getSafe(KeysInitQuery.dataFactory);
    const bindingsFactory = await BindingsFactory.create(this.mediatorMergeBindingsContext, context, dataFactory);
    const source = new CompactFileSource(await this.mergeOf(documents, names.join('\n'), context), dataFactory, bindingsFactory);
    const identity = { referenceValue: names.join('\n'), toString: (): string => `QuerySourceRdfJs(composite: ${names.join(',')})` };
    return { querySource: { source: Object.assign(source, identity) } };
  }

  private mergeOf(documents: IQuerySource[], name: string, context: IActionContext): Promise<CompactStore> {
    const merges = this.merges.get(documents[0]) ?? this.merges.set(documents[0], new LRUCache({ max: MAX_MERGES })).get(documents[0])!;
    const known = merges.get(name);
    const merge = known?.documents.every((each, position) => each === documents[position]) ?
      known :
      { documents, store: mergeAll(documents, context) };
    merges.set(name, merge);
    merge.store.catch(() => merges.delete(name));
    return merge.store;
  }
}

export interface IActorQuerySourceIdentifyMergedFilesArgs extends IActorArgs<
  IActionQuerySourceIdentify, IActorTest, IActorQuerySourceIdentifyOutput, undefined
> {
  mediatorMergeBindingsContext: MediatorMergeBindingsContext;
}
