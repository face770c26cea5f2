// Decides how each of the query's sources, and each target of a SERVICE, is read: from memory, as an endpoint, or through Comunica.
import { build, type From } from '@comunica-lateral/algebra-lateral/internal';
import type { IActionContext, IQuerySource, IQuerySourceWrapper } from '@comunica/types';
import { nextNumber } from '../rows/blank-nodes';
import type { MemoryBudget } from '../rows/memory-budget';
import { detach, Pause, type Task } from '../rows/pausable';
import { readStream } from '../rows/streams';
import type { TimeSlice } from '../rows/time-slice';
import { Catalog, type ServiceCall } from '../sources/catalog';
import type { Copier } from '../sources/copier';
import { Dataset, fromForCopies } from '../sources/dataset';
import { isBuiltIn, looksBuiltIn } from '../sources/endpoint/built-in-services';
import { Endpoint } from '../sources/endpoint/endpoint';
import { EndpointCopier } from '../sources/endpoint/endpoint-copier';
import { hasInHost, matchInHost } from '../sources/host/lookups';
import { RdfJsCopier } from '../sources/host/rdfjs-copier';
import { CompactStore } from '../sources/memory/compact-store';
import { openInMemory } from '../sources/memory/open-in-memory';
import { SAME_LABELS, Skolemizer } from '../sources/memory/skolemizer';
import { QUAD_VARIABLES } from '../sources/quad-lookup';
import type { Settings } from '../sources/settings';
import type { Source } from '../sources/source';
import { ValueCache } from '../values/standard/value-cache';
import { classifySource, type SourceInfo } from './classify-source';
import { isAllowed, KEYS } from './context-keys';
import type { Engine } from './engine';
import type { EngineHostProvider } from './host-provider';
import { connect, findLoginProvider, isSameOrigin, withoutLogin } from './http';

/** Copies of the documents whose store Comunica does not expose. A copy never goes stale: a new version is a new source object. */
const documentCopies = new WeakMap<IQuerySource, CompactStore>();

/** Copies of all the quads that a query needs from an endpoint, by the endpoint's address as the user wrote it. */
export type Subgraphs = ReadonlyMap<string, CompactStore>;

/** What all sources of one attempt at a query share. */
export interface SourceOptions {
  settings: Settings;
  budget: MemoryBudget;
  timeSlice: TimeSlice;
  signal: AbortSignal;
  subgraphs: Subgraphs;
  /** Whether the query can refer to a blank node by its skolem IRI. */
  hasSkolemIris: boolean;
  /** Collects the endpoints that are opened. */
  endpoints: Endpoint[];
}

/** Opens the sources of one attempt at a query. Each SERVICE target and each endpoint is opened once. */
export class SourceOpener {
  private readonly context: IActionContext;
  private readonly services = new Map<string, Promise<Catalog>>();
  private readonly endpoints = new Map<string, Endpoint>();
  private readonly restrictedOpeners = new Map<string, SourceOpener>();

  /**
   * @param loginOrigins Set if this opener opens SERVICE targets that Comunica itself would never have contacted. A login then goes only to
   * the origins of these addresses.
   */
  public constructor(
    private readonly engine: Engine,
    private readonly hosts: EngineHostProvider,
    private readonly options: SourceOptions,
    private readonly loginOrigins?: string[],
  ) {
    this.context = hosts.context;
  }

  /** Opens the sources in the query's context. */
  public openAll(from: From | undefined): Promise<Catalog> {
    return this.open(this.context.get(KEYS.querySources) ?? [], this.options.subgraphs.size > 0 ? fromForCopies(from) : from);
  }

  /** Each source that can be read directly becomes a `Source` of its own. All others together become one, which Comunica reads. */
  private async open(wrappers: IQuerySourceWrapper[], from?: From): Promise<Catalog> {
    const members = await Promise.all(wrappers.map(wrapper => classifySource(wrapper, this.context)));
    const generalPathReason = this.options.settings.lateralPath === 'general' ? 'lateralPath is general' : undefined;
    const reasonForHost = (member: SourceInfo): string | undefined =>
      this.hosts.customPatternActor ?? (member.store ?? member.document ? generalPathReason : undefined);
    const direct = members.filter(member => !reasonForHost(member) && (member.store ?? member.document ?? member.endpoint));
    const hosted = members.filter(member => !direct.includes(member));
    const sources = await Promise.all(direct.map(member => member.endpoint ?
      this.endpointSource(member, this.endpointFor(member.endpoint.url, () => this.connectTo(member))) :
      this.memorySource(member)));
    if (hosted.length > 0 || this.hosts.customPatternActor) {
      const reasons = hosted.map(member => reasonForHost(member) ?? member.reason);
      sources.push(this.hostSource(hosted, this.hosts.customPatternActor ?? [...new Set(reasons)].join(', ')));
    }
    return this.catalogOf(sources, members, from);
  }

  private catalogOf(sources: Source[], members: SourceInfo[], from?: From): Catalog {
    const { signal } = this.options;
    const isSoleEndpoint = members.length === 1 && members[0].endpoint !== undefined;
    const openService = (call: ServiceCall): Promise<Catalog> =>
      isSoleEndpoint ? this.openServiceVia(members[0], sources[0].owningEndpoint, call) : this.openService(call.name.value);
    const copiers = sources.map(source => this.copierOf(source));
    return new Catalog(new Dataset(sources, signal, from), this.hosts.forDataset(members), openService, signal, copiers);
  }

  /** What copies a source's quads into memory, if a copy can stand in for it. */
  private copierOf({ endpoint, access, members, hasCustomActor }: Source): Copier | undefined {
    const { budget } = this.options;
    const infos = members as SourceInfo[];
    const factory = this.context.getSafe(KEYS.dataFactory);
    if (endpoint) {
      const open = (store: CompactStore): Source =>
        ({ access: 'memory', reason: `copied from ${endpoint.url}`, members, ...openInMemory(store, SAME_LABELS, false, budget) });
      return new EndpointCopier(endpoint, budget, factory, open);
    }
    if (access !== 'host' || hasCustomActor || !infos.every(({ rdfJsSource }) => rdfJsSource)) {
      return undefined;
    }
    return new RdfJsCopier(infos.map(member => ({
      source: member.rdfJsSource!,
      unionDefaultGraph: Boolean(member.context.get(KEYS.unionDefaultGraph)),
      open: store => this.storeSource({ ...member, reason: `copied, since ${member.reason}` }, store),
    })), { ...this.options, factory });
  }

  private openService(target: string): Promise<Catalog> {
    if (this.loginOrigins?.length && !this.mayGetLogin(target)) {
      if (this.context.get(KEYS.auth) && /^https?:/iu.test(target) && !this.restrictedTo([]).services.has(target)) {
        this.engine.warn(`The endpoint did not call SERVICE <${target}>, so that address is asked directly, without your login.`);
      }
      return this.restrictedTo([]).openService(target);
    }
    return this.services.get(target) ?? this.services.set(target, this.identifyAndOpen(target)).get(target)!;
  }

  private mayGetLogin(address: string): boolean {
    return this.loginOrigins?.some(origin => isSameOrigin(origin, address)) ?? true;
  }

  /** An opener that gives a login only to the origins of these addresses. */
  private restrictedTo(origins: string[]): SourceOpener {
    const key = origins.join(' ');
    if (!this.restrictedOpeners.has(key)) {
      const hosts = origins.length > 0 ? this.hosts : this.hosts.withContext(withoutLogin(this.context));
      this.restrictedOpeners.set(key, new SourceOpener(this.engine, hosts, this.options, origins));
    }
    return this.restrictedOpeners.get(key)!;
  }

  /**
   * Opens a SERVICE in a pattern whose only source is an endpoint. Comunica would leave the call to that endpoint, so our requests are
   * relayed through it. The target is contacted directly only if the endpoint refuses to call it, and then without a login.
   */
  private async openServiceVia(member: SourceInfo, server: Endpoint | undefined, call: ServiceCall): Promise<Catalog> {
    const target = call.name.value;
    const own = [member.endpoint!.url, member.endpoint!.fallbackUrl];
    const direct = (): Promise<Catalog> => (this.loginOrigins ? this : this.restrictedTo(own)).openService(target);
    if (own.includes(target)) {
      return this.openService(target);
    }
    if (!/^https?:\/\//iu.test(target)) {
      return direct();
    }
    if (looksBuiltIn(call)) {
      throw new Error(`SERVICE <${target}> is built into a server, and must be sent to it whole. That is not possible if it has ` +
        'LATERAL or a function of yours inside, or if a left row gives it a blank node or a term that cannot stand in its place.');
    }
    // A leaf that a custom actor takes is read by Comunica, which cannot relay requests.
    if (server && !this.hosts.hasCustomActors && !await server.serviceRefusals.testForRefusal(target)) {
      const relay = this.endpointFor(`${server.id} ${target}`, () => server.relayTo(target));
      return this.catalogOf([await this.endpointSource({ ...member, reason: `${target}, through ${server.url}` }, relay)], [member]);
    }
    return direct();
  }

  /** Has Comunica identify the source at a SERVICE target, and opens it. Throws if the target must not be contacted. */
  private async identifyAndOpen(target: string): Promise<Catalog> {
    if (isBuiltIn(target) && /^https?:/u.test(target)) {
      throw new Error(`SERVICE <${target}> is built into a server. Make that server a source, or put this inside a SERVICE for it.`);
    }
    if (!isAllowed(this.context, 'serviceAllowFileTargets') && !/^https?:\/\//iu.test(target)) {
      throw new Error(`SERVICE <${target}> is not an HTTP address. Set serviceAllowFileTargets to let SERVICE read local files.`);
    }
    const provider = !this.mayGetLogin(target) && /^https?:/iu.test(target) && await findLoginProvider(this.engine, this.context, target);
    if (provider) {
      throw new Error(`The endpoint did not call SERVICE <${target}>, and that address is not asked directly, since ${provider} ` +
        'could give it a login that was meant for the endpoint. Put the login in the context of that one source, or add a second ' +
        'source, so that Comunica calls each SERVICE itself.');
    }
    const optimize = this.hosts.pipeline.identifySources.bind(this.hosts.pipeline);
    return this.open([await this.engine.identifyService(target, this.context, async action => (await optimize(action)).context)]);
  }

  private hostSource(members: SourceInfo[], reason: string): Source {
    const host = this.hosts.hostFor(members);
    return {
      access: 'host', reason, members, mayRepeat: true, hasCustomActor: this.hosts.customPatternActor !== undefined,
      match: matchInHost(host),
      has: hasInHost(host),
      async count(...terms): Promise<number> {
        const counts = await Promise.all(members.map(({ countQuads }) => countQuads?.(...terms) ?? Number.POSITIVE_INFINITY));
        return counts.reduce((sum, each) => sum + each, 0);
      },
    };
  }

  private async memorySource(member: SourceInfo): Promise<Source> {
    return this.storeSource(member, member.store ?? await detach(this.copyDocument(member.document!, member.context), this.options.signal));
  }

  private storeSource(member: SourceInfo, store: NonNullable<SourceInfo['store']>): Source {
    const { context, reason } = member;
    const dataFactory = context.getSafe(KEYS.dataFactory);
    const { hasSkolemIris, budget } = this.options;
    const sourceId = member.id ?? `s${nextNumber()}`;
    const skolemizer = new Skolemizer(sourceId, hasSkolemIris, (term, id) => this.engine.skolemizeTerm(dataFactory, term, id));
    const union = Boolean(context.get(KEYS.unionDefaultGraph));
    const opened = openInMemory(store, skolemizer, union, budget, numbering => this.valueCacheOf(numbering));
    return { access: 'memory', reason, members: [member], mayRepeat: union, ...opened };
  }

  /**
   * The values that earlier queries have parsed from a store. A value depends on the default time zone and on the type hierarchy. A custom
   * hierarchy may change at any time, so a query that has one shares nothing.
   */
  private valueCacheOf(numbering: object): ValueCache {
    if (this.context.get(KEYS.superTypeProvider)) {
      return new ValueCache();
    }
    const { values } = this.engine.cache;
    const settings = JSON.stringify(this.context.get(KEYS.defaultTimeZone) ?? '');
    if (values.get(numbering)?.settings !== settings) {
      values.set(numbering, new ValueCache(settings));
    }
    return values.get(numbering)!;
  }

  private connectTo(member: SourceInfo): Endpoint {
    const dataFactory = member.context.getSafe(KEYS.dataFactory);
    // A service description may name an address on another origin, which must not get the login.
    const { url, fallbackUrl } = member.endpoint!;
    const endpoint = { ...member.endpoint!, url: this.mayGetLogin(fallbackUrl) && !this.mayGetLogin(url) ? fallbackUrl : url };
    const connection = connect(this.engine, { ...member, endpoint });
    const { probes, fusekis } = this.engine.cache;
    return new Endpoint(connection, { ...this.options, dataFactory, probes, fusekis });
  }

  /** An endpoint that is both a source and a SERVICE target gets one object, so that it recognizes its own blank nodes in both. */
  private endpointFor(key: string, create: () => Endpoint): Endpoint {
    if (!this.endpoints.has(key)) {
      this.options.endpoints.push(this.endpoints.set(key, create()).get(key)!);
    }
    return this.endpoints.get(key)!;
  }

  /** The source for an endpoint. If its subgraph has been fetched, the source reads that copy instead. */
  private async endpointSource(member: SourceInfo, endpoint: Endpoint): Promise<Source> {
    const { context, reason } = member;
    const store = this.options.subgraphs.get(endpoint.name);
    if (store) {
      const copy = { ...member, store, id: `e${endpoint.id}`, context: context.delete(KEYS.unionDefaultGraph) };
      const source = await this.memorySource({ ...copy, reason: `copied from ${reason} in one request, for its blank nodes` });
      return { ...source, owningEndpoint: endpoint };
    }
    return {
      access: 'endpoint', reason, members: [member], endpoint, owningEndpoint: endpoint,
      match: (...keys) => endpoint.match(...keys),
    };
  }

  private* copyDocument(source: IQuerySource, context: IActionContext): Task<CompactStore> {
    if (!documentCopies.has(source)) {
      const store = new CompactStore(context.getSafe(KEYS.dataFactory));
      const [s, p, o, g] = QUAD_VARIABLES;
      const pattern = Object.assign(build.DF.quad(s, p, o, g), { type: 'pattern' });
      for (const found of readStream(source.queryBindings(pattern, context.set(KEYS.unionDefaultGraph, true)))) {
        if (found instanceof Pause) {
          yield found;
        } else {
          store.add(build.DF.quad(found.get(s)!, found.get(p)!, found.get(o)!, found.get(g)));
        }
        if (this.options.timeSlice.isOver()) {
          yield this.options.timeSlice.pause();
        }
      }
      documentCopies.set(source, store);
    }
    return documentCopies.get(source)!;
  }
}
