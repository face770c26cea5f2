import { build, type From } from '@comunica-lateral/algebra-lateral/internal';
import type { IActionContext, IQuerySource, IQuerySourceWrapper } from '@comunica/types';
import { nextNumber } from '../rows/blank-nodes';
import type { MemoryBudget } from '../rows/memory-budget';
import { detach, Pause, type Task } from '../rows/pausable';
import { readStream } from '../rows/streams';
import type { TimeSlice } from '../rows/time-slice';
import { Catalog, type ServiceCall } from '../sources/catalog';
import { Dataset } from '../sources/dataset';
import { isBuiltIn, looksBuiltIn } from '../sources/endpoint/built-in-services';
import { Endpoint } from '../sources/endpoint/endpoint';
import { hasInHost, matchInHost } from '../sources/host/lookups';
import { CompactStore } from '../sources/memory/compact-store';
import { openInMemory } from '../sources/memory/open-in-memory';
import { Skolemizer } from '../sources/memory/skolemizer';
import { QUAD_VARIABLES } from '../sources/quad-lookup';
import type { Settings } from '../sources/settings';
import type { Source } from '../sources/source';
import { classifySource, type SourceInfo } from './classify-source';
import { isAllowed, KEYS } from './context-keys';
import type { Engine } from './engine';
import type { EngineHostProvider } from './host-provider';
import { connect, findLoginProvider, isSameOrigin, withoutLogin } from './http';

/** Copies of documents whose store Comunica does not show. A document never changes: a new version is a new source. */
const copies = new WeakMap<IQuerySource, CompactStore>();

/** For some endpoints, by the name that the user gave, all quads of theirs that a query needs. */
export type Subgraphs = ReadonlyMap<string, CompactStore>;

/** What all sources of one attempt at a query share. */
interface Opening {
  settings: Settings;
  budget: MemoryBudget;
  timeSlice: TimeSlice;
  signal: AbortSignal;
  subgraphs: Subgraphs;
  hasSkolemIris: boolean;
  /** Collects the endpoints that are opened. */
  endpoints: Endpoint[];
}

/** Decides in which way each of Comunica's sources, and each target of a SERVICE, is read. */
export class SourceOpener {
  private readonly context: IActionContext;
  private readonly services = new Map<string, Promise<Catalog>>();
  private readonly endpoints = new Map<string, Endpoint>();
  private readonly restricted = new Map<string, SourceOpener>();

  /** @param loginOrigins If it opens what Comunica would never have asked: addresses whose origins alone may get a login. */
  public constructor(
    private readonly engine: Engine,
    private readonly hosts: EngineHostProvider,
    private readonly run: Opening,
    private readonly loginOrigins?: string[],
  ) {
    this.context = hosts.context;
  }

  public openAll(from: From | undefined): Promise<Catalog> {
    return this.open(this.context.get(KEYS.querySources) ?? [], from);
  }

  private async open(wrappers: IQuerySourceWrapper[], from?: From): Promise<Catalog> {
    const members = await Promise.all(wrappers.map(wrapper => classifySource(wrapper, this.context)));
    const general = this.run.settings.lateralPath === 'general' ? 'lateralPath is general' : undefined;
    const overruled = (member: SourceInfo): string | undefined =>
      this.hosts.customPatternActor ?? (member.store ?? member.document ? general : undefined);
    const direct = members.filter(member => !overruled(member) && (member.store ?? member.document ?? member.endpoint));
    const hosted = members.filter(member => !direct.includes(member));
    const sources = await Promise.all(direct.map(member => member.endpoint ?
      this.atEndpoint(member, this.endpointFor(member.endpoint.url, () => this.connectTo(member))) :
      this.inMemory(member)));
    if (hosted.length > 0 || this.hosts.customPatternActor) {
      const reasons = hosted.map(member => overruled(member) ?? member.reason);
      sources.push(this.atHost(hosted, this.hosts.customPatternActor ?? [...new Set(reasons)].join(', ')));
    }
    return this.catalogOf(sources, members, from);
  }

  private catalogOf(sources: Source[], members: SourceInfo[], from?: From): Catalog {
    const { signal } = this.run;
    const isSoleEndpoint = members.length === 1 && members[0].endpoint !== undefined;
    const openService = (call: ServiceCall): Promise<Catalog> =>
      isSoleEndpoint ? this.openBehind(members[0], sources[0].owningEndpoint, call) : this.openService(call.name.value);
    return new Catalog(new Dataset(sources, signal, from), this.hosts.forDataset(members), openService, signal);
  }

  private openService(target: string): Promise<Catalog> {
    if (this.loginOrigins?.length && !this.mayGetLogin(target)) {
      if (this.context.get(KEYS.auth) && /^https?:/iu.test(target) && !this.restrictedTo([]).services.has(target)) {
        this.engine.warn(`The endpoint did not call SERVICE <${target}>, so that address is asked directly, without your login.`);
      }
      return this.restrictedTo([]).openService(target);
    }
    return this.services.get(target) ?? this.services.set(target, this.identify(target)).get(target)!;
  }

  private mayGetLogin(address: string): boolean {
    return this.loginOrigins?.some(origin => isSameOrigin(origin, address)) ?? true;
  }

  private restrictedTo(origins: string[]): SourceOpener {
    const key = origins.join(' ');
    if (!this.restricted.has(key)) {
      const hosts = origins.length > 0 ? this.hosts : this.hosts.withContext(withoutLogin(this.context));
      this.restricted.set(key, new SourceOpener(this.engine, hosts, this.run, origins));
    }
    return this.restricted.get(key)!;
  }

  /**
   * Opens a SERVICE that stands in a pattern on one endpoint. Comunica would leave the call to that endpoint, so the requests go
   * through it. Only if it refuses the target is the target asked directly, and then without a login.
   */
  private async openBehind(member: SourceInfo, server: Endpoint | undefined, call: ServiceCall): Promise<Catalog> {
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
    // A leaf that an actor of the user's takes is read by Comunica, which cannot relay.
    if (server && !this.hosts.hasCustomActors && !await server.serviceRefusals.testForRefusal(target)) {
      const relay = this.endpointFor(`${server.id} ${target}`, () => server.relayTo(target));
      return this.catalogOf([await this.atEndpoint({ ...member, reason: `${target}, through ${server.url}` }, relay)], [member]);
    }
    return direct();
  }

  private async identify(target: string): Promise<Catalog> {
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

  private atHost(members: SourceInfo[], reason: string): Source {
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

  private async inMemory(member: SourceInfo): Promise<Source> {
    const { context, reason } = member;
    const dataFactory = context.getSafe(KEYS.dataFactory);
    const skolemizer = new Skolemizer(member.id ?? `s${nextNumber()}`, this.run.hasSkolemIris, (term, id) => this.engine.skolemizeTerm(dataFactory, term, id));
    const union = Boolean(context.get(KEYS.unionDefaultGraph));
    const store = member.store ?? await detach(this.copy(member.document!, context), this.run.signal);
    return { access: 'memory', reason, members: [member], mayRepeat: union, ...openInMemory(store, skolemizer, union, this.run.budget) };
  }

  private connectTo(member: SourceInfo): Endpoint {
    const dataFactory = member.context.getSafe(KEYS.dataFactory);
    // A service description may name an address on another origin.
    const { url, fallbackUrl } = member.endpoint!;
    const endpoint = { ...member.endpoint!, url: this.mayGetLogin(fallbackUrl) && !this.mayGetLogin(url) ? fallbackUrl : url };
    return new Endpoint(connect(this.engine, { ...member, endpoint }), { ...this.run, dataFactory, probes: this.engine.cache.probes });
  }

  /** One endpoint is one object, also if a query has it as a source and as a SERVICE, so its blank nodes are known. */
  private endpointFor(key: string, create: () => Endpoint): Endpoint {
    if (!this.endpoints.has(key)) {
      this.run.endpoints.push(this.endpoints.set(key, create()).get(key)!);
    }
    return this.endpoints.get(key)!;
  }

  private async atEndpoint(member: SourceInfo, endpoint: Endpoint): Promise<Source> {
    const { context, reason } = member;
    const store = this.run.subgraphs.get(endpoint.name);
    if (store) {
      const copy = { ...member, store, id: `e${endpoint.id}`, context: context.delete(KEYS.unionDefaultGraph) };
      return { ...await this.inMemory({ ...copy, reason: `copied from ${reason} in one request, for its blank nodes` }), owningEndpoint: endpoint };
    }
    return { access: 'endpoint', reason, members: [member], endpoint, owningEndpoint: endpoint, match: (...keys) => endpoint.match(...keys) };
  }

  private* copy(source: IQuerySource, context: IActionContext): Task<CompactStore> {
    if (!copies.has(source)) {
      const store = new CompactStore(context.getSafe(KEYS.dataFactory));
      const [s, p, o, g] = QUAD_VARIABLES;
      const pattern = Object.assign(build.DF.quad(s, p, o, g), { type: 'pattern' });
      for (const found of readStream(source.queryBindings(pattern, context.set(KEYS.unionDefaultGraph, true)))) {
        if (found instanceof Pause) {
          yield found;
        } else {
          store.add(build.DF.quad(found.get(s)!, found.get(p)!, found.get(o)!, found.get(g)));
        }
        if (this.run.timeSlice.isOver()) {
          yield this.run.timeSlice.pause();
        }
      }
      copies.set(source, store);
    }
    return copies.get(source)!;
  }
}
