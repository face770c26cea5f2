import { type Operation, rewriteForEngine, usesLateral } from '@comunica-lateral/algebra-lateral/internal';
import {
  ActorOptimizeQueryOperation, type IActionOptimizeQueryOperation, type IActorOptimizeQueryOperationArgs,
  type IActorOptimizeQueryOperationOutput,
} from '@comunica/bus-optimize-query-operation';
import { ActionContextKey, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';

const WARNINGS = new ActionContextKey<boolean>('lateralWarnings');

/** Rewrites each WHERE clause with LATERAL to the node that the engine runs. It must be the first optimizer. */
export class ActorOptimizeQueryOperationLateral extends ActorOptimizeQueryOperation {
  private readonly lateralWarnings: boolean;

  public constructor(args: IActorOptimizeQueryOperationLateralArgs) {
    super(args);
    this.lateralWarnings = args.lateralWarnings ?? true;
  }

  public async test(): Promise<TestResult<IActorTest>> {
    return passTestVoid();
  }

  public async run(action: IActionOptimizeQueryOperation): Promise<IActorOptimizeQueryOperationOutput> {
    const { context } = action;
    if (!usesLateral(action.operation)) {
      return action;
    }
    const { operation, warning } = rewriteForEngine(action.operation as Operation);
    if (warning && (context.get(WARNINGS) ?? this.lateralWarnings)) {
      this.logWarn(context, warning);
    }
    return { operation, context };
  }
}

export interface IActorOptimizeQueryOperationLateralArgs extends IActorOptimizeQueryOperationArgs {
  /**
   * Whether to warn of a sub-select that uses a left variable without projecting it. On by default.
   */
  lateralWarnings?: boolean;
}
