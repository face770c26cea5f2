import { HANDOVER, type Handover, rewriteForEngine, usesLateral, withoutLateral } from '@comunica-lateral/algebra-lateral/internal';
import {
  ActorOptimizeQueryOperation, type IActionOptimizeQueryOperation, type IActorOptimizeQueryOperationArgs,
  type IActorOptimizeQueryOperationOutput, type MediatorOptimizeQueryOperation,
} from '@comunica/bus-optimize-query-operation';
import { KeysInitQuery, KeysQueryOperation } from '@comunica/context-entries';
import { ActionContextKey, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import type { Algebra } from 'sparqlalgebrajs';
import { eachRequest, toHost, toShared } from './convert';
import { SOURCES } from './keys';

const WARNINGS = new ActionContextKey<boolean>('lateralWarnings');

/** Rewrites each WHERE clause with LATERAL to the node that the engine runs. It must run before sources are assigned. */
export class ActorOptimizeQueryOperationLateral extends ActorOptimizeQueryOperation {
  private readonly optimizer: MediatorOptimizeQueryOperation;
  private readonly warns: boolean;

  public constructor(args: IActorOptimizeQueryOperationLateralArgs) {
    super(args);
    this.optimizer = args.mediatorOptimizeQueryOperation;
    this.warns = args.lateralWarnings ?? true;
  }

  public async test(): Promise<TestResult<IActorTest>> {
    return passTestVoid();
  }

  public async run(action: IActionOptimizeQueryOperation): Promise<IActorOptimizeQueryOperationOutput> {
    if (!usesLateral(toShared(action.operation))) {
      return action;
    }
    const context = action.context.delete(KeysInitQuery.queryString);
    const requests: Algebra.Operation[] = [];
    let warning: string | undefined;
    for (const operation of eachRequest(action.operation)) {
      const shared = toShared(operation);
      const rewritten = usesLateral(shared) ? rewriteForEngine(shared) : undefined;
      requests.push(rewritten ? toHost(rewritten.operation) : (await this.optimizer.mediate({ operation, context })).operation);
      warning ??= rewritten?.warning;
    }
    if (warning && (context.get(WARNINGS) ?? this.warns)) {
      this.logWarn(context, warning);
    }
    const query = toHost(withoutLateral(toShared(action.operation)));
    return {
      operation: action.operation.type === 'compositeupdate' ? { ...action.operation, updates: requests as Algebra.Update[] } : requests[0],
      // Comunica 4 gives any query to a sole endpoint as it is, so the optimizers after this one must see no source.
      context: context.set(SOURCES, context.get(KeysQueryOperation.querySources) ?? []).set(KeysQueryOperation.querySources, [])
        .set(KeysInitQuery.query, query).set(new ActionContextKey<Handover<MediatorOptimizeQueryOperation['bus'], Algebra.Operation>>(HANDOVER), { optimizers: this.bus, query }),
    };
  }
}

export interface IActorOptimizeQueryOperationLateralArgs extends IActorOptimizeQueryOperationArgs {
  /**
   * For the updates of a request that have no LATERAL.
   */
  mediatorOptimizeQueryOperation: MediatorOptimizeQueryOperation;
  /**
   * Whether to warn of a sub-select that uses a left variable without projecting it. On by default.
   */
  lateralWarnings?: boolean;
}
