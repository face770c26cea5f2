// Finds out what is behind one of Comunica's sources: an endpoint, an RDF/JS object, a document, or something that only Comunica can read.
import { CompactStore } from '@comunica-lateral/stores-lateral/lib/compact-store';
import type { IAction, IActorOutput, Mediate } from '@comunica/core';
import type { IActionContext, IQuerySource, IQuerySourceWrapper } from '@comunica/types';
import type * as RDF from '@rdfjs/types';
import { KEYS } from '../context-keys';
import { actorsOn, type AnyActor } from '../stock-actors';
import { isComunicaClass, lineageOf } from '../stock-class';

/** What Comunica extracts from an endpoint's service description. */
interface Metadata {
  sparqlService?: string;
  postAccepted?: string[];
}

/** The public settings of the actor that makes Comunica's source for endpoints. */
interface SparqlSourceActor extends AnyActor {
  forceHttpGet?: boolean;
  forceGetIfUrlLengthBelow?: number;
}

/** What has the mediator that identifies a source's type: in Comunica 4 the source's `mediators`, in 5 an actor that dereferences links. */
interface IdentifyMediatorOwner {
  mediatorQuerySourceIdentifyHypermedia?: Mediate<IAction, IActorOutput>;
}

/** Comunica's default for `forceGetIfUrlLengthBelow`. */
const DEFAULT_URL_LIMIT = 600;

/** The members of Comunica's source classes that are read here. Each class has only some of them. */
interface InspectedSource extends IQuerySource {
  innerSource?: InspectedSource;
  sourceId?: string;
  firstLink?: { forceSourceType?: string };
  forceSourceType?: string;
  sourcesState?: { get: (url: unknown) => Promise<ResolvedSource> | undefined };
  mediators?: IdentifyMediatorOwner & {
    mediatorRdfResolveHypermediaLinks: Mediate<IAction & { metadata: Metadata }, { links: unknown[] }>;
    mediatorQuerySourceDereferenceLink?: Mediate<IAction & { link: unknown }, IActorOutput>;
  };
  /** Set on a file's source by the actor in the `files-lateral` package. */
  store?: object;
}

interface ResolvedSource {
  source: InspectedSource;
  metadata: Metadata;
}

/** One of the query's sources, with what has been found out about it. At most one of `rdfJs`, `document` and `endpoint` is set. */
export interface IdentifiedSource {
  wrapper: IQuerySourceWrapper;
  /** The query's context, with the source's own entries. */
  context: IActionContext;
  /** The source ID under which Comunica skolemizes its blank nodes. */
  id: string | undefined;
  isRemote: boolean;
  /** What `--explain` calls it: its address, or the name of its class. */
  name: string;
  /** What `--explain` says if it is left to Comunica. */
  whyHosted: string;
  /** The object that the user gave as an RDF/JS source, or the store into which we have loaded a file. */
  rdfJs?: object;
  /** Set if `rdfJs` is one or several files. */
  files?: 'one' | 'merged';
  /** The same as `rdfJs`, if Comunica would read that by `match` alone. */
  matchOnly?: RDF.Source;
  /** Comunica's source for a file whose store it does not expose. */
  document?: IQuerySource;
  /** A SPARQL endpoint. `Connection` explains the members. */
  endpoint?: { url: string; fallbackUrl: string; directPost: boolean; urlLimitForGet: number };
}

/**
 * The type that a source declares, such as `QuerySourceSparql`, if it is of one of Comunica's own classes and has not been patched.
 * Those classes extend nothing, and name their type in `toString`, which also holds in a minified bundle.
 */
function stockTypeOf(source: IQuerySource, context: IActionContext): string | undefined {
  const [own, ...ancestors] = lineageOf(source.constructor);
  if (!own || ancestors.length > 0 || Object.hasOwn(source, 'queryBindings') || isComunicaClass(own, context.constructor) === false) {
    return undefined;
  }
  const declared = (Object.getPrototypeOf(source) as IQuerySource).toString.call(source);
  return /\(SkolemID:[^()]*\)$/u.test(declared) ? 'QuerySourceSkolemized' : declared.split('(')[0];
}

/** Unwraps a hypermedia source to the source behind its address. Gives `undefined` if that has links to more data, such as pages. */
async function resolveHypermedia(source: InspectedSource, context: IActionContext): Promise<ResolvedSource | undefined> {
  if (stockTypeOf(source, context) !== 'QuerySourceHypermedia') {
    return { source, metadata: {} };
  }
  await source.getSelectorShape(context);
  const first = await source.sourcesState?.get(source.referenceValue);
  // For a document without links, no actor answers and the mediator rejects.
  const found = first && await source.mediators!.mediatorRdfResolveHypermediaLinks.mediate({ context, metadata: first.metadata })
    .catch(() => undefined);
  return found?.links.length ? undefined : first;
}

/** The URL length below which Comunica, as it is configured, sends a query to this endpoint by GET. */
async function findUrlLimitForGet(source: InspectedSource, context: IActionContext): Promise<number> {
  const { mediators, firstLink, referenceValue: url } = source;
  const links = mediators?.mediatorQuerySourceDereferenceLink?.bus;
  const owners = links ? actorsOn(links, { link: firstLink, context }).map(({ actor }) => actor as IdentifyMediatorOwner) : [mediators];
  const bus = owners.find(each => each?.mediatorQuerySourceIdentifyHypermedia)?.mediatorQuerySourceIdentifyHypermedia!.bus;
  const action = { url, metadata: {}, forceSourceType: 'sparql', context };
  for (const { actor, passes } of bus ? actorsOn(bus, action) : []) {
    const { forceHttpGet, forceGetIfUrlLengthBelow = DEFAULT_URL_LIMIT } = actor as SparqlSourceActor;
    if (forceHttpGet !== undefined && await passes) {
      return forceHttpGet ? Number.POSITIVE_INFINITY : forceGetIfUrlLengthBelow;
    }
  }
  return DEFAULT_URL_LIMIT;
}

export async function identifySource(wrapper: IQuerySourceWrapper, queryContext: IActionContext): Promise<IdentifiedSource> {
  const context = wrapper.context ? queryContext.merge(wrapper.context) : queryContext;
  const outer: InspectedSource = wrapper.source;
  const given = stockTypeOf(outer, context) === 'QuerySourceSkolemized' ? outer.innerSource! : outer;
  const reference = given.referenceValue;
  const isRemote = typeof reference === 'string';
  const name = isRemote ? reference.replaceAll('\n', ', ') : `the ${(Object(reference) as object).constructor?.name ?? 'source'}`;
  const known = { wrapper, context, id: outer.sourceId, isRemote, name };
  if (context.get(KEYS.traverse)) {
    return { ...known, whyHosted: 'links are traversed' };
  }
  const { source, metadata } = await resolveHypermedia(given, context) ?? {};
  if (!source) {
    return { ...known, whyHosted: `${name} has pages or links` };
  }
  const type = stockTypeOf(source, context);
  if (type === 'QuerySourceSparql') {
    const url = ((given.firstLink ?? given).forceSourceType ? undefined : metadata!.sparqlService) ?? source.referenceValue as string;
    const directPost = metadata!.postAccepted?.includes('application/x-www-form-urlencoded') === false;
    const urlLimitForGet = await findUrlLimitForGet(given, context);
    return { ...known, whyHosted: url, endpoint: { url, fallbackUrl: name, directPost, urlLimitForGet } };
  }
  if (type !== 'QuerySourceRdfJs' && !(source.store instanceof CompactStore)) {
    return { ...known, whyHosted: `${name} is no plain store or file` };
  }
  const local = { ...known, isRemote: false, whyHosted: `${name} is a file` };
  if (source.store) {
    return { ...local, rdfJs: source.store, files: name === reference ? 'one' : 'merged' };
  }
  const rdfJs = source.referenceValue;
  if (typeof rdfJs !== 'object') {
    return { ...local, document: source };
  }
  const matchOnly = 'matchBindings' in rdfJs ? undefined : rdfJs as RDF.Source;
  return { ...local, whyHosted: `${name} ${matchOnly ? 'is read by match' : 'has a matchBindings of its own'}`, rdfJs, matchOnly };
}
