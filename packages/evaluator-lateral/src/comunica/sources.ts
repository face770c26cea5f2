import type * as RDF from '@rdfjs/types';
import { RdfStore } from 'rdf-stores';
import { nextNumber } from '../data/blank-nodes';
import { readThrough } from '../data/local';
import { Skolemizer } from '../data/skolemizer';
import type { Source } from '../data/source';
import { type Lookup, lookupInStore, type Store } from '../data/store';
import { Endpoint } from '../remote/endpoint';
import { type Clock, detach, Pause, type Task } from '../rows/flow';
import type { Settings } from '../settings';
import { type Context, type Engine, isAllowed, KEYS, type QuerySource, type SourceWrapper } from './engine';
import { fetchThrough } from './http';
import { lookupThrough, throttle } from './lookup';

interface Metadata {
  next?: string[];
  postAccepted?: string[];
}

/** The public members by which Comunica's kinds of source differ. */
interface KnownSource extends QuerySource {
  innerSource?: KnownSource;
  sourceId?: string;
  firstLink?: object;
  getSourceCached?: (link: object, handled: object, context: Context) => Promise<{ source: KnownSource; metadata: Metadata }>;
  /** Set on files by the config package's actor. */
  store?: Store;
}

/** Copies of documents whose store Comunica does not show. A document never changes: a new version is a new source. */
const copies = new WeakMap<QuerySource, Store>();

/** Finds out what each of Comunica's sources is, and so how it is best read. */
export class SourceOpener {
  private readonly services = new Map<string, Promise<Source>>();
  private readonly endpoints = new Map<string, Source>();

  public constructor(
    private readonly engine: Engine,
    private readonly context: Context,
    private readonly run: { settings: Settings; clock: Clock; signal: AbortSignal; hasSkolemIris: boolean },
  ) {}

  public openAll(): Promise<Source[]> {
    return Promise.all((this.context.get<SourceWrapper[]>(KEYS.querySources) ?? []).map(wrapper =>
      this.open(wrapper.source, wrapper.context ? this.context.merge(wrapper.context) : this.context)));
  }

  public openService(target: string): Promise<Source> {
    return this.services.get(target) ?? this.services.set(target, this.identify(target)).get(target)!;
  }

  private async identify(target: string): Promise<Source> {
    const allowFiles = isAllowed(this.context, 'serviceAllowFileTargets');
    if (!allowFiles && !/^https?:\/\//iu.test(target)) {
      throw new Error(`SERVICE <${target}> is not an HTTP address. Set serviceAllowFileTargets to let SERVICE read local files.`);
    }
    const context = this.context.set(KEYS.blockFileAccess, !allowFiles);
    const { querySource } = await this.engine.mediators.mediatorQuerySourceIdentify
      .mediate({ querySourceUnidentified: { value: target }, context });
    return this.open(querySource.source, context);
  }

  private async open(wrapped: KnownSource, context: Context): Promise<Source> {
    const source = wrapped.innerSource ?? wrapped;
    const first = context.get(KEYS.traverse) ?
      undefined :
      await source.getSourceCached?.(source.firstLink ?? { url: source.referenceValue }, {}, context);
    const resolved = first && !first.metadata.next?.length ? first.source : source;
    const [, kind, detail] = /^(\w+)\((.*)\)$/su.exec(String(resolved)) ?? [];
    if (kind === 'QuerySourceSparql') {
      return this.openEndpoint(detail, String(source.referenceValue), first?.metadata ?? {}, context);
    }

    const dataFactory = context.get<RDF.DataFactory>(KEYS.dataFactory)!;
    const skolemizer = new Skolemizer(wrapped.sourceId ?? `s${nextNumber()}`, this.run.hasSkolemIris, (term, id) => this.engine.skolemizeTerm(dataFactory, term, id));
    const union = Boolean(context.get(KEYS.unionDefaultGraph));
    const reading = (lookup: Lookup): Source => readThrough(lookup, skolemizer, union, this.run.clock);
    if (kind !== 'QuerySourceRdfJs') {
      const lookup = lookupThrough(source, context);
      const remote = typeof source.referenceValue === 'string';
      const general = `${String(source)} is read through Comunica`;
      return { ...reading(remote ? throttle(lookup, this.run.settings.lateralConcurrency) : lookup), remote, general };
    }
    const given = resolved.store ?? (typeof resolved.referenceValue === 'object' ? resolved.referenceValue as Store : undefined);
    const count: Source['count'] = given?.countQuads && ((s, p, o): number | Promise<number> => given.countQuads!(s ?? null, p ?? null, o ?? null, null));
    if (this.run.settings.lateralPath === 'general') {
      return { ...reading(lookupThrough(resolved, context)), count, general: 'lateralPath is general' };
    }
    return { ...reading(lookupInStore(given ?? await detach(this.copy(resolved, context), this.run.signal))), count };
  }

  /** One endpoint is one object, also if a query has it as a source and as a SERVICE, so its blank nodes are known. */
  private openEndpoint(url: string, fallbackUrl: string, { postAccepted }: Metadata, context: Context): Source {
    if (!this.endpoints.has(url)) {
      const endpoint = new Endpoint({
        url,
        fallbackUrl,
        directPost: postAccepted?.includes('application/x-www-form-urlencoded') === false,
        fetch: fetchThrough(this.engine, context),
        retryDelayLimit: context.get(KEYS['http-retry-delay-limit']),
      }, { ...this.run, dataFactory: context.get(KEYS.dataFactory)!, probes: this.engine.memory.probes });
      this.endpoints.set(url, { endpoint, remote: true, match: (...keys) => endpoint.match(...keys) });
    }
    return this.endpoints.get(url)!;
  }

  private* copy(source: QuerySource, context: Context): Task<Store> {
    if (!copies.has(source)) {
      const store = RdfStore.createDefault();
      for (const quad of lookupThrough(source, context)(undefined, undefined, undefined, undefined)) {
        if (quad instanceof Pause) {
          yield quad;
        } else if (store.addQuad(quad as RDF.Quad) && this.run.clock.isDue()) {
          yield this.run.clock.pause();
        }
      }
      copies.set(source, store as unknown as Store);
    }
    return copies.get(source)!;
  }
}
