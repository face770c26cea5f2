// The evaluating actor for Comunica 4: it connects the evaluator to that version's mediators and algebra.
import { type Engine, EngineCache, evaluate } from '@comunica-lateral/bridge-lateral';
import { skolemizeTerm } from '@comunica/actor-context-preprocess-query-source-skolemize';
import type { MediatorBindingsAggregatorFactory } from '@comunica/bus-bindings-aggregator-factory';
import type { MediatorContextPreprocess } from '@comunica/bus-context-preprocess';
import type { MediatorExpressionEvaluatorFactory } from '@comunica/bus-expression-evaluator-factory';
import type { MediatorFunctionFactoryUnsafe } from '@comunica/bus-function-factory';
import type { MediatorHttp } from '@comunica/bus-http';
import type { MediatorMergeBindingsContext } from '@comunica/bus-merge-bindings-context';
import { ActorQueryOperationTyped, type IActorQueryOperationArgs, type MediatorQueryOperation } from '@comunica/bus-query-operation';
import type { MediatorTermComparatorFactory } from '@comunica/bus-term-comparator-factory';
import { KeysInitQuery, KeysQueryOperation } from '@comunica/context-entries';
import { failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import type { IActionContext, IQueryOperationResult, IQuerySourceWrapper } from '@comunica/types';
import { type Bindings, BindingsFactory } from '@comunica/utils-bindings-factory';
import * as expressionUtils from '@comunica/utils-expression-evaluator';
import { MetadataValidationState } from '@comunica/utils-metadata';
import { materializeOperation } from '@comunica/utils-query-operation';
import type * as RDF from '@rdfjs/types';
import { type Algebra, Factory } from 'sparqlalgebrajs';
import { CARRIER_TYPE, expressionToHost, sealedClauseOf, toHost } from './convert';
import { SOURCES } from './keys';

/** Evaluates the WHERE clauses that the LATERAL optimizer has sealed. */
export class ActorQueryOperationLateral extends ActorQueryOperationTyped<Algebra.Operation> {
  /** Tells the evaluator that this is no custom actor. */
  public static readonly isPluginActor = true;
  private readonly args: IActorQueryOperationLateralArgs;
  private readonly cache = new EngineCache();

  public constructor(args: IActorQueryOperationLateralArgs) {
    super(args, CARRIER_TYPE);
    this.args = args;
  }

  public async testOperation(operation: Algebra.Operation): Promise<TestResult<IActorTest>> {
    return sealedClauseOf(operation) ? passTestVoid() : failTest('This actor only evaluates patterns with LATERAL');
  }

  public async runOperation(operation: Algebra.Operation, context: IActionContext): Promise<IQueryOperationResult> {
    const dataFactory = context.getSafe(KeysInitQuery.dataFactory);
    const bindingsFactory = await BindingsFactory.create(this.args.mediatorMergeBindingsContext, context, dataFactory);
    const engine: Record<keyof Engine, unknown> = {
      name: this.name,
      mediators: this.args,
      expressionUtils,
      skolemizeTerm,
      toExpression: expressionToHost,
      toOperation: toHost,
      materialize: (leaf: Algebra.Operation, row: Bindings) => materializeOperation(leaf, row, new Factory(dataFactory), bindingsFactory),
      identifyService: (target: string, serviceContext: IActionContext) => this.identifyService(target, serviceContext),
      bindings: (entries: [RDF.Variable, RDF.Term][]) => bindingsFactory.bindings(entries),
      warn: (message: string, details?: object) => this.logWarn(context, message, () => ({ ...details })),
      defaults: this.args,
      cache: this.cache,
    };
    const withSources = context.set(KeysQueryOperation.querySources, context.getSafe(SOURCES));
    // `Engine` has Comunica 5's types. Version 4's classes have the members that the evaluator uses, which the tests check on both.
    const { bindingsStream, metadata } = await evaluate(sealedClauseOf(operation)!, engine as Engine, withSources);
    return { type: 'bindings', bindingsStream, metadata: async () => ({ ...await metadata(), state: new MetadataValidationState() }) };
  }

  /**
   * The source for the target of a SERVICE. Comunica 4 identifies, caches and skolemizes sources while it preprocesses a context, so this
   * preprocesses one with the target as its only source.
   */
  private async identifyService(value: string, context: IActionContext): Promise<IQuerySourceWrapper> {
    const withTarget = context.set(KeysInitQuery.querySourcesUnidentified, [value]);
    const preprocessed = await this.args.mediatorContextPreprocess.mediate({ context: withTarget });
    return preprocessed.context.getSafe(KeysQueryOperation.querySources)[0];
  }
}

export interface IActorQueryOperationLateralArgs extends IActorQueryOperationArgs {
  mediatorBindingsAggregatorFactory: MediatorBindingsAggregatorFactory;
  /**
   * Lets a SERVICE use the engine's cache of sources.
   */
  mediatorContextPreprocess: MediatorContextPreprocess;
  mediatorExpressionEvaluatorFactory: MediatorExpressionEvaluatorFactory;
  mediatorFunctionFactory: MediatorFunctionFactoryUnsafe;
  mediatorHttp: MediatorHttp;
  mediatorMergeBindingsContext: MediatorMergeBindingsContext;
  /**
   * Evaluates the leaves of a query. Without this mediator, the actor asks its own bus in the way of Comunica's default mediator.
   */
  mediatorQueryOperation: MediatorQueryOperation;
  mediatorTermComparatorFactory: MediatorTermComparatorFactory;
  /**
   * `prepared` (the default) or `general`.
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
   * One query's memory budget for hash tables, range indexes and caches, in MB. The default is 256.
   * @range {double}
   */
  lateralMemory?: number;
  /**
   * Whether endpoints are sent LATERAL: `probe` (the default), `always` or `never`.
   */
  lateralEndpoints?: string;
  /**
   * Whether a right side's triples are copied from an endpoint or an RDF/JS source: `auto` (the default), `never`, `always` or `per-key`.
   */
  lateralCopy?: string;
}
