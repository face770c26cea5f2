import type { IAction, IActorOutput, Mediate } from '@comunica/core';
import type { IActionContext, IQuerySource, IQuerySourceWrapper } from '@comunica/types';
import { CompactStore } from '../sources/memory/compact-store';
import type { Store } from '../sources/memory/term-reader';
import { KEYS } from './context-keys';
import { actorsOn, type AnyActor } from './stock-actors';

// Tells what one of Comunica's sources is, from the public members by which its classes differ.

interface Metadata {
  sparqlService?: string;
  postAccepted?: string[];
}

/** The public settings of the actor that makes Comunica's source for endpoints. */
interface SparqlSourceActor extends AnyActor {
  forceHttpGet?: boolean;
  forceGetIfUrlLengthBelow?: number;
}

/** A source on Comunica 4, or on Comunica 5 an actor that follows its links. */
interface Identifier {
  mediatorQuerySourceIdentifyHypermedia?: Mediate<IAction, IActorOutput>;
}

/** Comunica's default for `forceGetIfUrlLengthBelow`. */
const GET_BELOW = 600;

interface KnownSource extends IQuerySource {
  innerSource?: KnownSource;
  sourceId?: string;
  firstLink?: { forceSourceType?: string };
  forceSourceType?: string;
  sourcesState?: { get: (url: unknown) => Promise<{ source: KnownSource; metadata: Metadata }> | undefined };
  mediators?: Identifier & {
    mediatorRdfResolveHypermediaLinks: Mediate<IAction & { metadata: Metadata }, { links: unknown[] }>;
    mediatorQuerySourceDereferenceLink?: Mediate<IAction & { link: unknown }, IActorOutput>;
  };
  /** Set on files by the config package's actor. */
  store?: object;
}

/** One of the query's sources. */
export interface SourceInfo {
  wrapper: IQuerySourceWrapper;
  context: IActionContext;
  /** Under which Comunica skolemizes its blank nodes. */
  id: string | undefined;
  isRemote: boolean;
  /** What it is, for the physical plan. */
  reason: string;
  /** If it may be read directly: its store, or the document to copy if Comunica does not show that. */
  store?: Store | CompactStore;
  document?: IQuerySource;
  endpoint?: { url: string; fallbackUrl: string; directPost: boolean; getBelow: number };
  countQuads?: (...terms: unknown[]) => number | Promise<number>;
}

/** Whether an object still has these methods as the class that gave it `marker` wrote them. */
function keeps(object: object, marker: string, methods: string[]): boolean {
  let base: object | undefined;
  for (let layer: object | null = object; layer; layer = Object.getPrototypeOf(layer) as object | null) {
    base = Object.hasOwn(layer, marker) ? layer : base;
  }
  return base !== undefined && base !== object && methods.every(name => Reflect.get(base, name) === Reflect.get(object, name));
}

/** `rdf-stores` or `N3.Store`, with no way to read it changed, as one that hides quads would. */
function isPlainStore(store: object): store is Store {
  return keeps(store, 'readQuads', ['readQuads', 'getQuads', 'match', 'matchBindings', 'readBindings']) &&
    ['addQuad', 'getQuads', 'countQuads'].every(name => name in store);
}

function isRdfJs(source: KnownSource): boolean {
  return Object.hasOwn(source.constructor, 'nullifyVariables') && !Object.hasOwn(source, 'queryBindings');
}

/** What stands behind an address, if that is all of it. Nothing if it links to more. */
async function resolve(source: KnownSource, context: IActionContext): Promise<{ source: KnownSource; metadata: Metadata } | undefined> {
  if (!keeps(source, 'getSource', ['getSource', 'queryBindings'])) {
    return { source, metadata: {} };
  }
  await source.getSelectorShape(context);
  const first = await source.sourcesState?.get(source.referenceValue);
  // No actor answers for a document without links.
  const found = first && await source.mediators!.mediatorRdfResolveHypermediaLinks.mediate({ context, metadata: first.metadata })
    .catch(() => undefined);
  return found?.links.length ? undefined : first;
}

/** The length of URL below which Comunica's config has a query to an endpoint go by GET. */
async function findGetBelow({ mediators, firstLink, referenceValue: url }: KnownSource, context: IActionContext): Promise<number> {
  const links = mediators?.mediatorQuerySourceDereferenceLink?.bus;
  const identifiers = links ? actorsOn(links, { link: firstLink, context }).map(({ actor }) => actor as Identifier) : [mediators];
  const bus = identifiers.find(each => each?.mediatorQuerySourceIdentifyHypermedia)?.mediatorQuerySourceIdentifyHypermedia!.bus;
  const action = { url, metadata: {}, forceSourceType: 'sparql', context };
  for (const { actor, passes } of bus ? actorsOn(bus, action) : []) {
    const { forceHttpGet, forceGetIfUrlLengthBelow = GET_BELOW } = actor as SparqlSourceActor;
    if (forceHttpGet !== undefined && await passes) {
      return forceHttpGet ? Number.POSITIVE_INFINITY : forceGetIfUrlLengthBelow;
    }
  }
  return GET_BELOW;
}

export async function classifySource(wrapper: IQuerySourceWrapper, queryContext: IActionContext): Promise<SourceInfo> {
  const context = wrapper.context ? queryContext.merge(wrapper.context) : queryContext;
  const outer: KnownSource = wrapper.source;
  const isSkolemized = outer.innerSource !== undefined && outer.sourceId !== undefined && keeps(outer, 'queryBindings', ['queryBindings']);
  const given = isSkolemized ? outer.innerSource! : outer;
  const reference = given.referenceValue;
  const name = typeof reference === 'string' ? reference.replaceAll('\n', ', ') : `the ${(Object(reference) as object).constructor?.name ?? 'source'}`;
  const member = { wrapper, context, id: outer.sourceId, isRemote: typeof reference === 'string' };
  if (context.get(KEYS.traverse)) {
    return { ...member, reason: 'links are traversed' };
  }
  const { source, metadata } = await resolve(given, context) ?? {};
  if (!source) {
    return { ...member, reason: `${name} has pages or links` };
  }
  if (keeps(source, 'queryBindingsRemote', ['queryBindingsRemote', 'queryBindings'])) {
    const url = ((given.firstLink ?? given).forceSourceType ? undefined : metadata!.sparqlService) ?? source.referenceValue as string;
    const directPost = metadata!.postAccepted?.includes('application/x-www-form-urlencoded') === false;
    return { ...member, reason: url, endpoint: { url, fallbackUrl: name, directPost, getBelow: await findGetBelow(given, context) } };
  }
  if (source.store instanceof CompactStore) {
    return { ...member, isRemote: false, reason: `${name} is a plain file`, store: source.store };
  }
  if (!isRdfJs(source)) {
    return { ...member, reason: `${name} is no plain store or file` };
  }
  const store = source.store ?? (typeof source.referenceValue === 'object' ? source.referenceValue! : undefined);
  const local = { ...member, isRemote: false, countQuads: (store as SourceInfo | undefined)?.countQuads?.bind(store) };
  if (!store) {
    return { ...local, reason: `${name} is a plain file`, document: source };
  }
  return isPlainStore(store) ?
    { ...local, reason: `${name} is a plain ${source.store ? 'file' : 'store'}`, store } :
    { ...local, reason: `${name} reads its quads in a way of its own` };
}
