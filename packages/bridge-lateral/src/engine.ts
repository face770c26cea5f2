// What the evaluator needs from a Comunica engine. The types are Comunica 5's own, so the compiler notices when they change.
// Only types are imported: the actor hands over the values, and the Comunica 4 adapter hands over those of its own version.
import type { Expression, Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { ServerTraits } from '@comunica-lateral/endpoints-lateral/lib/protocol/server-traits';
import { PlanCache } from '@comunica-lateral/evaluator-lateral/lib/planner/plan-cache';
import type { Settings } from '@comunica-lateral/evaluator-lateral/lib/sources/settings';
import type { CompactStore } from '@comunica-lateral/stores-lateral/lib/compact-store';
import { StoreCache } from '@comunica-lateral/stores-lateral/lib/open-in-memory';
import type { skolemizeTerm } from '@comunica/actor-optimize-query-operation-query-source-skolemize';
import type { MediatorBindingsAggregatorFactory } from '@comunica/bus-bindings-aggregator-factory';
import type { MediatorExpressionEvaluatorFactory } from '@comunica/bus-expression-evaluator-factory';
import type { IExpressionFunction, MediatorFunctionFactoryUnsafe } from '@comunica/bus-function-factory';
import type { MediatorHttp } from '@comunica/bus-http';
import type { IActionOptimizeQueryOperation } from '@comunica/bus-optimize-query-operation';
import type { MediatorQueryOperation } from '@comunica/bus-query-operation';
import type { ITermComparator, MediatorTermComparatorFactory } from '@comunica/bus-term-comparator-factory';
import type { IActionContext, IQuerySource, IQuerySourceWrapper } from '@comunica/types';
import type { Algebra } from '@comunica/utils-algebra';
import type { Bindings } from '@comunica/utils-bindings-factory';
import type * as expressionUtils from '@comunica/utils-expression-evaluator';
import type * as RDF from '@rdfjs/types';

/** The buses that the evaluator calls. */
export interface Mediators {
  mediatorBindingsAggregatorFactory: MediatorBindingsAggregatorFactory;
  mediatorExpressionEvaluatorFactory: MediatorExpressionEvaluatorFactory;
  mediatorFunctionFactory: MediatorFunctionFactoryUnsafe;
  mediatorHttp: MediatorHttp;
  mediatorQueryOperation: MediatorQueryOperation;
  mediatorTermComparatorFactory: MediatorTermComparatorFactory;
}

/** What an engine keeps from one query to the next. */
export class EngineCache {
  public readonly serverTraits: ServerTraits = new Map();
  public readonly stores: StoreCache = new StoreCache();
  /** Copies of the documents whose store Comunica does not expose. A copy never goes stale: a new version is a new source object. */
  public readonly documentCopies: WeakMap<IQuerySource, CompactStore> = new WeakMap();
  public readonly plans: PlanCache = new PlanCache();
  /** Comunica's stock functions, by name. Building them takes as long as a small query does, and they keep no state of a query. */
  public readonly functions: Map<string, IExpressionFunction> = new Map();
  /** Comunica's stock term comparator, by the machine's offset from UTC. It is cached for the same reason. */
  public readonly comparators: Map<number, ITermComparator> = new Map();
}

/** A Comunica engine, as the operation actor hands it to {@link evaluate}. */
export interface Engine {
  /** The actor's name, for `--explain`. */
  name: string;
  mediators: Mediators;
  /** The engine's own copy of `@comunica/utils-expression-evaluator`. */
  expressionUtils: typeof expressionUtils;
  skolemizeTerm: typeof skolemizeTerm;
  /** Converts an expression without EXISTS to the engine's algebra. */
  toExpression: (expression: Expression) => Algebra.Operation;
  /** Converts an operation, whose patterns are RDF/JS quads, to the engine's algebra. */
  toOperation: (operation: Operation) => Algebra.Operation;
  /** Writes values into an operation, as the engine's bind joins do. */
  materialize: (operation: Algebra.Operation, bindings: Bindings) => Algebra.Operation;
  /** Finds the source behind a SERVICE, in the engine's cache if it is there. `optimize` runs the optimizers that identify sources. */
  identifyService: (
    target: string,
    context: IActionContext,
    optimize: (action: IActionOptimizeQueryOperation) => Promise<IActionContext>,
  ) => Promise<IQuerySourceWrapper>;
  bindings: (entries: [RDF.Variable, RDF.Term][]) => Bindings;
  warn: (message: string, details?: object) => void;
  /** The settings in the actor's config. A query's context overrides them, and `readSettings` checks them. */
  defaults: Partial<Record<keyof Settings, unknown>>;
  cache: EngineCache;
}
