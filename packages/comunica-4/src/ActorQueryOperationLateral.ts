import { type Context, type Engine, EngineMemory, evaluate, type Settings } from '@comunica-lateral/evaluator-lateral';
import { skolemizeTerm } from '@comunica/actor-context-preprocess-query-source-skolemize';
import type { MediatorBindingsAggregatorFactory } from '@comunica/bus-bindings-aggregator-factory';
import type { MediatorExpressionEvaluatorFactory } from '@comunica/bus-expression-evaluator-factory';
import type { MediatorFunctionFactoryUnsafe } from '@comunica/bus-function-factory';
import type { MediatorHttp } from '@comunica/bus-http';
import type { MediatorMergeBindingsContext } from '@comunica/bus-merge-bindings-context';
import { ActorQueryOperationTyped, type IActorQueryOperationArgs } from '@comunica/bus-query-operation';
import type { MediatorQuerySourceIdentify } from '@comunica/bus-query-source-identify';
import type { MediatorTermComparatorFactory } from '@comunica/bus-term-comparator-factory';
import { KeysInitQuery, KeysQueryOperation } from '@comunica/context-entries';
import { failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import type { BindingsStream, IActionContext, IQueryOperationResult } from '@comunica/types';
import { BindingsFactory } from '@comunica/utils-bindings-factory';
import * as library from '@comunica/utils-expression-evaluator';
import { MetadataValidationState } from '@comunica/utils-metadata';
import type { Algebra } from 'sparqlalgebrajs';
import { CARRIER, expressionToHost, sealedIn } from './convert';
import { SOURCES } from './keys';

/** Evaluates the WHERE clauses that the LATERAL optimizer has sealed. */
export class ActorQueryOperationLateral extends ActorQueryOperationTyped<Algebra.Operation> {
  private readonly args: IActorQueryOperationLateralArgs;
  private readonly memory = new EngineMemory();

  public constructor(args: IActorQueryOperationLateralArgs) {
    super(args, CARRIER);
    this.args = args;
  }

  public async testOperation(operation: Algebra.Operation): Promise<TestResult<IActorTest>> {
    return sealedIn(operation) ? passTestVoid() : failTest('This actor only evaluates patterns with LATERAL');
  }

  public async runOperation(operation: Algebra.Operation, context: IActionContext): Promise<IQueryOperationResult> {
    const dataFactory = context.getSafe(KeysInitQuery.dataFactory);
    const bindingsFactory = await BindingsFactory.create(this.args.mediatorMergeBindingsContext, context, dataFactory);
    const { bindingsStream, metadata } = await evaluate(sealedIn(operation)!, {
      name: this.name,
      mediators: this.args as unknown as Engine['mediators'],
      library: library as unknown as Engine['library'],
      skolemizeTerm: skolemizeTerm as Engine['skolemizeTerm'],
      toExpression: expressionToHost,
      bindings: entries => bindingsFactory.bindings(entries),
      warn: message => this.logWarn(context, message),
      defaults: this.args as Partial<Settings>,
      memory: this.memory,
    }, context.set(KeysQueryOperation.querySources, context.getSafe(SOURCES)) as unknown as Context);
    return {
      type: 'bindings',
      bindingsStream: bindingsStream as BindingsStream,
      metadata: async () => ({ ...await metadata(), state: new MetadataValidationState() }),
    };
  }
}

export interface IActorQueryOperationLateralArgs extends IActorQueryOperationArgs {
  mediatorBindingsAggregatorFactory: MediatorBindingsAggregatorFactory;
  mediatorExpressionEvaluatorFactory: MediatorExpressionEvaluatorFactory;
  mediatorFunctionFactory: MediatorFunctionFactoryUnsafe;
  mediatorHttp: MediatorHttp;
  mediatorMergeBindingsContext: MediatorMergeBindingsContext;
  mediatorQuerySourceIdentify: MediatorQuerySourceIdentify;
  mediatorTermComparatorFactory: MediatorTermComparatorFactory;
  /**
   * `prepared` (the default) or `general`.
   */
  lateralPath?: string;
  /**
   * The most left rows in one request to an endpoint. The default is 100.
   * @range {integer}
   */
  lateralBatchSize?: number;
  /**
   * The most batches under way to one endpoint. The default is 4.
   * @range {integer}
   */
  lateralConcurrency?: number;
  /**
   * Whether endpoints are sent LATERAL: `probe` (the default), `always` or `never`.
   */
  lateralEndpoints?: string;
}
