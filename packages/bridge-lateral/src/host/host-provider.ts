// Makes Comunica the host that answers leaves, and finds the custom actors that must not be bypassed by a fast path.
import { ALL_QUERIES, build, flattenTerm, type SealedQuery, SEALED_QUERY, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { BlankNodeError, originOf, splitLabel } from '@comunica-lateral/evaluator-lateral/lib/rows/blank-nodes';
import type { MemoryBudget } from '@comunica-lateral/evaluator-lateral/lib/rows/memory-budget';
import type { LookupForecast } from '@comunica-lateral/evaluator-lateral/lib/sources/lookup-forecast';
import { QUAD_VARIABLES } from '@comunica-lateral/evaluator-lateral/lib/sources/quad-lookup';
import type { Settings } from '@comunica-lateral/evaluator-lateral/lib/sources/settings';
import { Skolemizer } from '@comunica-lateral/stores-lateral/lib/skolemizer';
import type { IActionOptimizeQueryOperation } from '@comunica/bus-optimize-query-operation';
import type { IActionContext } from '@comunica/types';
import type * as RDF from '@rdfjs/types';
import { contextKey, KEYS } from '../context-keys';
import type { Engine } from '../engine';
import type { IdentifiedSource } from '../sources/identify-source';
import { actorsOn, type AnyActor, type AnyBus, customActorsOn, describeActor, isStockActor } from '../stock-actors';
import type { Host, OptimizedLeaf } from './host';
import { prepareLeaf, toHostLeaf } from './optimized-leaf';
import { OptimizerPipeline, type Optimizers } from './optimizer-pipeline';
import { rdfJsLeaf, solePatternOf } from './rdfjs-leaf';

/** The number of concurrent lookups if all sources are local. For remote sources, the limit is `lateralConcurrency`. */
const LOCAL_CONCURRENCY = 16;

// A sample operation of each type that a leaf can have. A bus only reveals its actors when an action is published on it.
const [s, p, o] = QUAD_VARIABLES;
const PATTERN = build.pattern(s, p, o);
const BGP: Operation = { type: 'bgp', patterns: [PATTERN] };
const JOIN: Operation = { type: 'join', input: [BGP] };
const FILTER = build.filter(BGP, build.term(o));
const PATH: Operation = { ...PATTERN, type: 'path', predicate: { type: 'nps', iris: [] } };

/** Why a leaf goes to Comunica, for `--explain`: "the actor … rewrites it". It is `undefined` if there is no actor. */
function describeClaim(actor: AnyActor | undefined, verb: string): string | undefined {
  return actor && `${describeActor(actor)} ${verb} it`;
}

/** What the hosts of one attempt at a query share. */
interface HostOptions {
  settings: Settings;
  budget: MemoryBudget;
  forecast: LookupForecast;
  signal: AbortSignal;
}

/** Creates a {@link Host} for any subset of the query's sources. */
export class HostProvider {
  /**
   * Describes a custom actor that answers triple patterns, if there is one. Even if it takes only some patterns, all go to Comunica,
   * because an injected row can turn a pattern into one that the actor takes.
   */
  public readonly customPatternActor: string | undefined;
  public readonly pipeline: OptimizerPipeline;
  /** The context in which leaves run. */
  public readonly context: IActionContext;
  /** Whether a custom actor may join, rewrite or answer some leaves. */
  public readonly hasCustomActors: boolean;
  private readonly customJoinActor: string | undefined;

  public constructor(
    private readonly engine: Engine,
    context: IActionContext,
    private readonly options: HostOptions,
  ) {
    const { optimizers, query } = context.getSafe(contextKey<SealedQuery<Optimizers>>(SEALED_QUERY));
    // The query string is removed, or Comunica would send an endpoint the whole query for each leaf.
    // A leaf is Comunica's to answer, so the plugin must not take it again.
    this.context = context.set(KEYS.query, query).delete(contextKey(ALL_QUERIES))
      .delete(KEYS.queryString).delete(KEYS.serviceSources).delete(KEYS.physicalQueryPlanLogger);
    this.pipeline = new OptimizerPipeline(optimizers);

    const { bus } = engine.mediators.mediatorQueryOperation;
    const sample = (operation: Operation): IActionOptimizeQueryOperation =>
      ({ operation: toHostLeaf(operation, engine), context: this.context });
    // Before Comunica 5.4, this bus asks every actor about every type of operation, so the actors for other types are filtered out.
    const actorsFor = (operation: Operation): AnyActor[] => actorsOn(bus, sample(operation)).map(({ actor }) => actor)
      .filter(actor => ((actor as { operationName?: string }).operationName ?? operation.type) === operation.type);
    const isCustom = (actor: AnyActor): boolean => !isStockActor(actor);
    const customActorsFor = (operation: Operation): AnyActor[] => actorsFor(operation).filter(isCustom);
    const joinActors = actorsFor(JOIN);
    const joinBuses = joinActors.flatMap(actor => (actor as { mediatorJoin?: { bus: AnyBus<object> } }).mediatorJoin?.bus ?? []);
    const customJoinActors = joinBuses.flatMap(each => customActorsOn(each, { type: 'inner', entries: [], context: this.context }));
    this.customPatternActor = describeClaim([BGP, PATTERN].flatMap(customActorsFor)[0], 'may answer');
    this.customJoinActor = describeClaim(joinActors.find(isCustom) ?? customJoinActors[0]?.actor, 'may join');
    this.hasCustomActors = this.customJoinActor !== undefined || customActorsOn(optimizers, sample(BGP)).length > 0 ||
      [FILTER, PATH].flatMap(customActorsFor).length > 0;
  }

  /** A provider for the same engine, whose leaves run in another context. */
  public withContext(context: IActionContext): HostProvider {
    return new HostProvider(this.engine, context, this.options);
  }

  public hostFor(members: IdentifiedSource[]): Host {
    const { settings, budget, forecast, signal } = this.options;
    const endpoints = members.filter(({ endpoint }) => endpoint);
    return {
      optimize: async (leaf, isInternalLookup) => this.readDirectly(leaf, members) ??
        prepareLeaf(leaf, await this.pipeline.optimize(this.actionFor(leaf, members), isInternalLookup), this.engine),
      concurrency: members.some(({ isRemote }) => isRemote) ? settings.lateralConcurrency : LOCAL_CONCURRENCY,
      batchSize: settings.lateralBatchSize,
      budget,
      forecast,
      signal,
      checkLookupTerm(term: RDF.Term): void {
        const origin = endpoints.find(({ id }) => flattenTerm(term).some(leaf =>
          leaf.termType === 'BlankNode' && (originOf(leaf) !== undefined || id === splitLabel(leaf.value)?.source)));
        if (origin) {
          throw new BlankNodeError(undefined, origin.endpoint!.url);
        }
      },
    };
  }

  /** The fast path for a leaf, if it is one pattern on one RDF/JS source, and only stock actors would handle it. */
  private readDirectly(leaf: Operation, members: IdentifiedSource[]): OptimizedLeaf | undefined {
    const [{ matchOnly: source, id, context }] = members.length === 1 ? members : [{} as Partial<IdentifiedSource>];
    const pattern = solePatternOf(leaf);
    if (!pattern || !source || !id || !context || this.hasCustomActors || this.customPatternActor ||
      this.options.settings.lateralPath === 'general') {
      return undefined;
    }
    const dataFactory = context.getSafe(KEYS.dataFactory);
    const labels = new Skolemizer(id, true, term => this.engine.skolemizeTerm(dataFactory, term, id));
    return rdfJsLeaf(pattern, { source, unionDefaultGraph: Boolean(context.get(KEYS.unionDefaultGraph)) }, labels);
  }

  private actionFor(leaf: Operation, members: IdentifiedSource[]): IActionOptimizeQueryOperation {
    const wrappers = members.map(({ wrapper }) => wrapper);
    return { operation: toHostLeaf(leaf, this.engine), context: this.context.set(KEYS.querySources, wrappers) };
  }

  /** Describes the custom actor that would join, answer or rewrite a leaf, if there is one. */
  public async findCustomActor(leaf: Operation, members: IdentifiedSource[]): Promise<string | undefined> {
    if (leaf.type === 'bgp' && leaf.patterns.length > 1 && this.customJoinActor) {
      return this.customJoinActor;
    }
    const action = this.actionFor(leaf, members);
    for (const { actor, passes } of leaf.type === 'bgp' ? [] : customActorsOn(this.engine.mediators.mediatorQueryOperation.bus, action)) {
      if (await passes) {
        return describeClaim(actor, 'answers');
      }
    }
    return describeClaim(await this.pipeline.findCustomRewriter(action), 'rewrites');
  }
}
