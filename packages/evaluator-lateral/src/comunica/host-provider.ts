import { build, flattenTerm, type Handover, HANDOVER, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { IActionOptimizeQueryOperation } from '@comunica/bus-optimize-query-operation';
import type { IActionContext } from '@comunica/types';
import type * as RDF from '@rdfjs/types';
import { BlankNodeError, originOf, splitLabel } from '../rows/blank-nodes';
import type { MemoryBudget } from '../rows/memory-budget';
import type { HostProvider } from '../sources/catalog';
import type { Host } from '../sources/host/host';
import type { LookupForecast } from '../sources/host/lookup-forecast';
import { QUAD_VARIABLES } from '../sources/quad-lookup';
import type { Settings } from '../sources/settings';
import type { SourceInfo } from './classify-source';
import { contextKey, KEYS } from './context-keys';
import type { Engine } from './engine';
import { prepareLeaf, toHostLeaf } from './host-leaf';
import { OptimizerPipeline, type Optimizers } from './optimizer-pipeline';
import { actorsOn, type AnyActor, type AnyBus, customActorsOn, describeActor } from './stock-actors';

/** A store answers more lookups at once than it is polite to send a server. */
const LOCAL_CONCURRENCY = 16;

// One operation of each type in a leaf. A bus only tells who is on it by asking them about one.
const [s, p, o] = QUAD_VARIABLES;
const PATTERN = build.pattern(s, p, o);
const BGP: Operation = { type: 'bgp', patterns: [PATTERN] };
const JOIN: Operation = { type: 'join', input: [BGP] };
const FILTER = build.filter(BGP, build.term(o));
const PATH: Operation = { ...PATTERN, type: 'path', predicate: { type: 'nps', iris: [] } };

function claimBy(actor: AnyActor | undefined, verb: string): string | undefined {
  return actor && `${describeActor(actor)} ${verb} it`;
}

/** The engine, as the one who answers leaves. */
export class EngineHostProvider {
  /** The actor of the user's that may answer any pattern, if there is one. It may only take some, but a row can make any of them. */
  public readonly customPatternActor: string | undefined;
  public readonly pipeline: OptimizerPipeline;
  /** The context in which leaves run. */
  public readonly context: IActionContext;
  /** Whether an actor of the user's may take some leaves. */
  public readonly hasCustomActors: boolean;
  private readonly customJoinActor: string | undefined;

  public constructor(
    private readonly engine: Engine,
    context: IActionContext,
    private readonly run: { settings: Settings; budget: MemoryBudget; forecast: LookupForecast; signal: AbortSignal },
  ) {
    const { optimizers, query } = context.getSafe(contextKey<Handover<Optimizers>>(HANDOVER));
    // With the query's text in the context, an endpoint would be sent that for each leaf.
    this.context = context.set(KEYS.query, query).delete(KEYS.queryString).delete(KEYS.serviceSources).delete(KEYS.physicalQueryPlanLogger);
    this.pipeline = new OptimizerPipeline(optimizers);

    const { bus } = engine.mediators.mediatorQueryOperation;
    const sample = (operation: Operation): IActionOptimizeQueryOperation => ({ operation: toHostLeaf(operation, engine), context: this.context });
    // Before Comunica 5.4, this bus asks each actor about each type of operation.
    const takersOf = (operation: Operation): AnyActor[] => customActorsOn(bus, sample(operation)).map(({ actor }) => actor)
      .filter(actor => ((actor as { operationName?: string }).operationName ?? operation.type) === operation.type);
    const joinBuses = actorsOn(bus, sample(JOIN)).flatMap(({ actor }) =>
      (actor as { mediatorJoin?: { bus: AnyBus<object> } }).mediatorJoin?.bus ?? []);
    const joiners = joinBuses.flatMap(each => customActorsOn(each, { type: 'inner', entries: [], context: this.context }));
    this.customPatternActor = claimBy([BGP, PATTERN].flatMap(takersOf)[0], 'may answer');
    this.customJoinActor = claimBy(takersOf(JOIN)[0] ?? joiners[0]?.actor, 'may join');
    this.hasCustomActors = this.customJoinActor !== undefined || customActorsOn(optimizers, sample(BGP)).length > 0 ||
      [FILTER, PATH].flatMap(takersOf).length > 0;
  }

  /** The same engine, with another context for its leaves. */
  public withContext(context: IActionContext): EngineHostProvider {
    return new EngineHostProvider(this.engine, context, this.run);
  }

  /** For a dataset of these sources. */
  public forDataset(all: SourceInfo[]): HostProvider {
    return { hostFor: members => this.hostFor(members as SourceInfo[]), findCustomActor: this.hasCustomActors ? (leaf): Promise<string | undefined> =>
      this.findCustomActor(leaf, all) : undefined };
  }

  public hostFor(members: SourceInfo[]): Host {
    const { settings, budget, forecast, signal } = this.run;
    const endpoints = members.filter(({ endpoint }) => endpoint);
    return {
      optimize: async (leaf, isInternalLookup) => prepareLeaf(leaf, await this.pipeline.optimize(this.actionFor(leaf, members), isInternalLookup), this.engine),
      concurrency: members.some(({ isRemote }) => isRemote) ? settings.lateralConcurrency : LOCAL_CONCURRENCY,
      batchSize: settings.lateralBatchSize,
      budget,
      forecast,
      signal,
      checkKey(term: RDF.Term): void {
        const origin = endpoints.find(({ id }) => flattenTerm(term).some(leaf =>
          leaf.termType === 'BlankNode' && (originOf(leaf) !== undefined || id === splitLabel(leaf.value)?.source)));
        if (origin) {
          throw new BlankNodeError(undefined, origin.endpoint!.url);
        }
      },
    };
  }

  private actionFor(leaf: Operation, members: SourceInfo[]): IActionOptimizeQueryOperation {
    return { operation: toHostLeaf(leaf, this.engine), context: this.context.set(KEYS.querySources, members.map(({ wrapper }) =>
      wrapper)) };
  }

  private async findCustomActor(leaf: Operation, members: SourceInfo[]): Promise<string | undefined> {
    if (leaf.type === 'bgp' && leaf.patterns.length > 1 && this.customJoinActor) {
      return this.customJoinActor;
    }
    const action = this.actionFor(leaf, members);
    for (const { actor, passes } of leaf.type === 'bgp' ? [] : customActorsOn(this.engine.mediators.mediatorQueryOperation.bus, action)) {
      if (await passes) {
        return claimBy(actor, 'answers');
      }
    }
    return claimBy(await this.pipeline.findChange(action), 'rewrites');
  }
}
