// The optimize actor for Comunica 4: it prepares a query with LATERAL for the evaluating actor.
import { SEALED_QUERY, type SealedQuery, hasLateralOrSealed, rewriteForEngine, withoutLateral } from '@comunica-lateral/algebra-lateral/internal';
import {
  ActorOptimizeQueryOperation, type IActionOptimizeQueryOperation, type IActorOptimizeQueryOperationArgs,
  type IActorOptimizeQueryOperationOutput, type MediatorOptimizeQueryOperation,
} from '@comunica/bus-optimize-query-operation';
import { KeysInitQuery, KeysQueryOperation } from '@comunica/context-entries';
import { ActionContextKey, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import type { Algebra } from 'sparqlalgebrajs';
import { operationsOf, toHost, toShared, withOperations } from './convert';
import { SOURCES } from './keys';

const WARNINGS = new ActionContextKey<boolean>('lateralWarnings');
const KEY_SEALED_QUERY = new ActionContextKey<SealedQuery<MediatorOptimizeQueryOperation['bus'], Algebra.Operation>>(SEALED_QUERY);

/** Rewrites each WHERE clause with LATERAL to the sealed clause that the evaluator runs. It must run before sources are assigned. */
export class ActorOptimizeQueryOperationLateral extends ActorOptimizeQueryOperation {
  /** Tells the evaluator that this is no custom actor. */
  public static readonly isPluginActor = true;
  private readonly optimizer: MediatorOptimizeQueryOperation;
  private readonly warnsByDefault: boolean;

  public constructor(args: IActorOptimizeQueryOperationLateralArgs) {
    super(args);
    this.optimizer = args.mediatorOptimizeQueryOperation;
    this.warnsByDefault = args.lateralWarnings ?? true;
  }

  public async test(): Promise<TestResult<IActorTest>> {
    return passTestVoid();
  }

  public async run(action: IActionOptimizeQueryOperation): Promise<IActorOptimizeQueryOperationOutput> {
    if (!hasLateralOrSealed(toShared(action.operation))) {
      return action;
    }
    const context = action.context.delete(KeysInitQuery.queryString);
    const optimized: Algebra.Operation[] = [];
    const warnings = new Set<string>();
    for (const operation of operationsOf(action.operation)) {
      const shared = toShared(operation);
      const rewritten = hasLateralOrSealed(shared) ? rewriteForEngine(shared) : undefined;
      optimized.push(rewritten ? toHost(rewritten.operation) : (await this.optimizer.mediate({ operation, context })).operation);
      rewritten?.warnings.forEach(warning => warnings.add(warning));
    }
    const showsWarnings = context.get(WARNINGS) ?? this.warnsByDefault;
    if (showsWarnings) {
      warnings.forEach(warning => this.logWarn(context, warning));
    }
    const query = toHost(withoutLateral(toShared(action.operation)));
    return {
      operation: withOperations(action.operation, optimized),
      // If the only source is an endpoint, Comunica 4 sends it the whole query, whatever that holds. So the sources move to a key of
      // ours, where the optimizers after this one do not see them.
      context: context
        .set(SOURCES, context.get(KeysQueryOperation.querySources) ?? [])
        .set(KeysQueryOperation.querySources, [])
        .set(KeysInitQuery.query, query)
        .set(KEY_SEALED_QUERY, { optimizers: this.bus, query, showsWarnings }),
    };
  }
}

export interface IActorOptimizeQueryOperationLateralArgs extends IActorOptimizeQueryOperationArgs {
  /**
   * Optimizes the updates that have no LATERAL, in a request where another update has it.
   */
  mediatorOptimizeQueryOperation: MediatorOptimizeQueryOperation;
  /**
   * Whether to warn of likely mistakes, such as a sub-select that uses a left variable without projecting it. On by default.
   */
  lateralWarnings?: boolean;
}
