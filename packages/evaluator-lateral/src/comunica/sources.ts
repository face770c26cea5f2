import { build, type From } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { nextNumber } from '../rows/blank-nodes';
import type { Budget } from '../rows/budget';
import { type Clock, detach, Pause, type Task } from '../rows/flow';
import { readStream } from '../rows/streams';
import { Catalog } from '../sources/catalog';
import { Dataset } from '../sources/dataset';
import { Endpoint } from '../sources/endpoint/endpoint';
import { isBuiltIn } from '../sources/endpoint/services';
import { hasInHost, matchInHost } from '../sources/host/lookups';
import { CompactStore } from '../sources/memory/compact';
import { openInMemory } from '../sources/memory/memory';
import { Skolemizer } from '../sources/memory/skolemizer';
import type { Settings } from '../sources/settings';
import { OPEN, type Source } from '../sources/source';
import { type Context, type Engine, isAllowed, KEYS, type QuerySource, type SourceWrapper } from './engine';
import type { EngineHosting } from './hosting';
import { connect } from './http';
import { examine, type Member } from './kinds';

/** Copies of documents whose store Comunica does not show. A document never changes: a new version is a new source. */
const copies = new WeakMap<QuerySource, CompactStore>();

/** For some endpoints, by the name that the user gave, all quads of theirs that a query needs. */
export type Excerpts = ReadonlyMap<string, CompactStore>;

/** Decides in which way each of Comunica's sources is read. */
export class SourceOpener {
  private readonly services = new Map<string, Promise<Catalog>>();
  private readonly endpoints = new Map<string, Endpoint>();

  public constructor(
    private readonly engine: Engine,
    private readonly context: Context,
    private readonly hosting: EngineHosting,
    private readonly run: {
      settings: Settings; budget: Budget; clock: Clock; signal: AbortSignal; excerpts: Excerpts; hasSkolemIris: boolean;
    },
  ) {}

  public openAll(from: From | undefined): Promise<Catalog> {
    return this.open(this.context.get<SourceWrapper[]>(KEYS.querySources) ?? [], from);
  }

  public openService(target: string): Promise<Catalog> {
    return this.services.get(target) ?? this.services.set(target, this.identify(target)).get(target)!;
  }

  public endpointWith(id: number): Endpoint | undefined {
    return [...this.endpoints.values()].find(endpoint => endpoint.id === id);
  }

  private async identify(target: string): Promise<Catalog> {
    if (isBuiltIn(target) && /^http:/u.test(target)) {
      throw new Error(`SERVICE <${target}> is built into a server. Make that server a source, or put this inside a SERVICE for it.`);
    }
    if (!isAllowed(this.context, 'serviceAllowFileTargets') && !/^https?:\/\//iu.test(target)) {
      throw new Error(`SERVICE <${target}> is not an HTTP address. Set serviceAllowFileTargets to let SERVICE read local files.`);
    }
    const optimize = this.hosting.pipeline.identifySources.bind(this.hosting.pipeline);
    return this.open([await this.engine.identifyService(target, this.hosting.context, async action => (await optimize(action)).context)]);
  }

  private async open(wrappers: SourceWrapper[], from?: From): Promise<Catalog> {
    const { signal, settings } = this.run;
    const members = await Promise.all(wrappers.map(wrapper => examine(wrapper, this.hosting.context)));
    const general = settings.lateralPath === 'general' ? 'lateralPath is general' : undefined;
    const overruled = (member: Member): string | undefined =>
      this.hosting.answerer ?? (member.store ?? member.document ? general : undefined);
    const direct = members.filter(member => !overruled(member) && (member.store ?? member.document ?? member.endpoint));
    const hosted = members.filter(member => !direct.includes(member));
    const sources = await Promise.all(direct.map(member => member.endpoint ? this.atEndpoint(member) : this.inMemory(member)));
    if (hosted.length > 0 || this.hosting.answerer) {
      const reasons = hosted.map(member => overruled(member) ?? member.why);
      sources.push(this.atHost(hosted, this.hosting.answerer ?? [...new Set(reasons)].join(', ')));
    }
    return new Catalog(new Dataset(sources, signal, from), this.hosting.of(members), signal);
  }

  private atHost(members: Member[], why: string): Source {
    const host = this.hosting.on(members);
    return {
      way: 'host', why, members, mayRepeat: true, isClaimed: this.hosting.answerer !== undefined,
      match: matchInHost(host),
      has: hasInHost(host),
      async count(...terms): Promise<number> {
        const counts = await Promise.all(members.map(({ countQuads }) => countQuads?.(...terms) ?? Number.POSITIVE_INFINITY));
        return counts.reduce((sum, each) => sum + each, 0);
      },
    };
  }

  private async inMemory(member: Member): Promise<Source> {
    const { context, why } = member;
    const dataFactory = context.get<RDF.DataFactory>(KEYS.dataFactory)!;
    const skolemizer = new Skolemizer(member.id ?? `s${nextNumber()}`, this.run.hasSkolemIris, (term, id) => this.engine.skolemizeTerm(dataFactory, term, id));
    const union = Boolean(context.get(KEYS.unionDefaultGraph));
    const store = member.store ?? await detach(this.copy(member.document!, context), this.run.signal);
    return { way: 'memory', why, members: [member], mayRepeat: union, ...openInMemory(store, skolemizer, union, this.run.budget) };
  }

  /** One endpoint is one object, also if a query has it as a source and as a SERVICE, so its blank nodes are known. */
  private async atEndpoint(member: Member): Promise<Source> {
    const { context, why, endpoint: address } = member;
    const endpoint = this.endpoints.get(address!.url) ?? new Endpoint(
      connect(this.engine, member),
      { ...this.run, dataFactory: context.get(KEYS.dataFactory)!, probes: this.engine.memory.probes },
    );
    this.endpoints.set(endpoint.url, endpoint);
    const store = this.run.excerpts.get(address!.fallbackUrl);
    if (store) {
      const copy = { ...member, store, id: `e${endpoint.id}`, context: context.delete(KEYS.unionDefaultGraph) };
      return { ...await this.inMemory({ ...copy, why: `copied from ${why} in one request, for its blank nodes` }), server: endpoint };
    }
    return { way: 'endpoint', why, members: [member], endpoint, server: endpoint, match: (...keys) => endpoint.match(...keys) };
  }

  private* copy(source: QuerySource, context: Context): Task<CompactStore> {
    if (!copies.has(source)) {
      const store = new CompactStore(context.get(KEYS.dataFactory)!);
      const [s, p, o, g] = OPEN;
      const pattern = Object.assign(build.DF.quad(s, p, o, g), { type: 'pattern' });
      for (const found of readStream(source.queryBindings(pattern, context.set(KEYS.unionDefaultGraph, true)))) {
        if (found instanceof Pause) {
          yield found;
        } else {
          store.add(build.DF.quad(found.get(s)!, found.get(p)!, found.get(o)!, found.get(g)));
        }
        if (this.run.clock.isDue()) {
          yield this.run.clock.pause();
        }
      }
      copies.set(source, store);
    }
    return copies.get(source)!;
  }
}
