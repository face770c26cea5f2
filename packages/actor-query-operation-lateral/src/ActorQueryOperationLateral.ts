// The actor on the query-operation bus: it connects a sealed clause, and this engine's mediators, to the evaluator.
import { SEALED, type SealedOperation } from '@comunica-lateral/algebra-lateral/internal';
import { type Engine, EngineCache, evaluate } from '@comunica-lateral/bridge-lateral';
import { skolemizeTerm } from '@comunica/actor-optimize-query-operation-query-source-skolemize';
import type { MediatorBindingsAggregatorFactory } from '@comunica/bus-bindings-aggregator-factory';
import type { MediatorExpressionEvaluatorFactory } from '@comunica/bus-expression-evaluator-factory';
import type { MediatorFunctionFactoryUnsafe } from '@comunica/bus-function-factory';
import type { MediatorHttp } from '@comunica/bus-http';
import type { MediatorMergeBindingsContext } from '@comunica/bus-merge-bindings-context';
import { ActorQueryOperationTyped, type IActorQueryOperationArgs, type MediatorQueryOperation } from '@comunica/bus-query-operation';
import type { MediatorTermComparatorFactory } from '@comunica/bus-term-comparator-factory';
import { KeysInitQuery, KeysQueryOperation } from '@comunica/context-entries';
import { type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import type { IActionContext, IQueryOperationResult } from '@comunica/types';
import { AlgebraFactory } from '@comunica/utils-algebra';
import { BindingsFactory } from '@comunica/utils-bindings-factory';
import * as expressionUtils from '@comunica/utils-expression-evaluator';
import { MetadataValidationState } from '@comunica/utils-metadata';
import { materializeOperation } from '@comunica/utils-query-operation';

/** A Comunica actor that evaluates the WHERE clauses that `ActorOptimizeQueryOperationLateral` has sealed. */
export class ActorQueryOperationLateral extends ActorQueryOperationTyped<SealedOperation> {
  /** Tells the evaluator that this is no custom actor. */
  public static readonly isPluginActor = true;
  private readonly args: IActorQueryOperationLateralArgs;
  private readonly cache = new EngineCache();

  public constructor(args: IActorQueryOperationLateralArgs) {
    super(args, SEALED);
    this.args = args;
  }

  public async testOperation(): Promise<TestResult<IActorTest>> {
    return passTestVoid();
  }

  public async runOperation(operation: SealedOperation, context: IActionContext): Promise<IQueryOperationResult> {
    const engine = await this.engineFor(context);
    const { bindingsStream, metadata } = await evaluate(operation.metadata, engine, context);
    return {
      type: 'bindings',
      bindingsStream,
      metadata: async () => ({ ...await metadata(), state: new MetadataValidationState() }),
    };
  }

  /** Gathers what the evaluator needs from this engine for one query. */
  private async engineFor(context: IActionContext): Promise<Engine> {
    const dataFactory = context.getSafe(KeysInitQuery.dataFactory);
    const algebraFactory = new AlgebraFactory(dataFactory);
    const bindingsFactory = await BindingsFactory.create(this.args.mediatorMergeBindingsContext, context, dataFactory);
    return {
      name: this.name,
      mediators: this.args,
      expressionUtils,
      skolemizeTerm,
      // Our algebra has the shapes of Comunica 5's, so only the adapter for Comunica 4 has anything to convert.
      toExpression: expression => expression,
      toOperation: leaf => leaf,
      materialize: (leaf, row) => materializeOperation(leaf, row, algebraFactory, bindingsFactory),
      async identifyService(target, serviceContext, optimize) {
        // Comunica identifies the target of a SERVICE while it optimizes a query, so the optimizers get a query with only that SERVICE.
        const service = algebraFactory.createService(algebraFactory.createBgp([]), dataFactory.namedNode(target));
        const identified = await optimize({ operation: service, context: serviceContext.set(KeysQueryOperation.querySources, []) });
        return identified.getSafe(KeysQueryOperation.serviceSources)[target];
      },
      bindings: entries => bindingsFactory.bindings(entries),
      warn: (message, details) => this.logWarn(context, message, () => ({ ...details })),
      defaults: this.args,
      cache: this.cache,
    };
  }
}

export interface IActorQueryOperationLateralArgs extends IActorQueryOperationArgs {
  mediatorBindingsAggregatorFactory: MediatorBindingsAggregatorFactory;
  mediatorExpressionEvaluatorFactory: MediatorExpressionEvaluatorFactory;
  mediatorFunctionFactory: MediatorFunctionFactoryUnsafe;
  mediatorHttp: MediatorHttp;
  mediatorMergeBindingsContext: MediatorMergeBindingsContext;
  /**
   * Evaluates the leaves: the parts of a query that a source answers whole.
   */
  mediatorQueryOperation: MediatorQueryOperation;
  mediatorTermComparatorFactory: MediatorTermComparatorFactory;
  /**
   * `prepared` (the default) reads stores and files directly where it can. `general` sends their leaves through Comunica.
   */
  lateralPath?: string;
  /**
   * How terms compare, order and compute: `standard` (the default) or `comunica`.
   */
  lateralValues?: string;
  /**
   * The maximum number of left rows in one request to an endpoint. The default is 100.
   * @range {integer}
   */
  lateralBatchSize?: number;
  /**
   * The maximum number of batches in flight to one endpoint. The default is 4.
   * @range {integer}
   */
  lateralConcurrency?: number;
  /**
   * The memory budget of one query for hash tables, range indexes and caches, in MB. The default is 256.
   * @range {double}
   */
  lateralMemory?: number;
  /**
   * Whether to send the LATERAL keyword to an endpoint: `probe` (the default) tests if it is supported, `always` and `never` do not.
   */
  lateralEndpoints?: string;
  /**
   * Whether a right side's triples are copied from an endpoint or an RDF/JS source: `auto` (the default), `never`, `always` or `per-key`.
   */
  lateralCopy?: string;
}
