import {
  asOperation, HANDOVER, type Handover, mapChildren, type Operation, rewriteForEngine, usesLateral, withoutLateral,
} from '@comunica-lateral/algebra-lateral/internal';
import {
  ActorOptimizeQueryOperation, type IActionOptimizeQueryOperation, type IActorOptimizeQueryOperationArgs,
  type IActorOptimizeQueryOperationOutput, type MediatorOptimizeQueryOperation,
} from '@comunica/bus-optimize-query-operation';
import { KeysInitQuery } from '@comunica/context-entries';
import { ActionContextKey, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';

const HANDOVER_KEY = new ActionContextKey<Handover<MediatorOptimizeQueryOperation['bus']>>(HANDOVER);
const WARNINGS = new ActionContextKey<boolean>('lateralWarnings');

/** Optimizers that ran before this one may have changed what a pattern means, so those with LATERAL are put back. */
function undoRewrites(current: Operation, original: Operation): Operation {
  if (original.type !== 'compositeupdate') {
    return original;
  }
  const parsed = original.updates.filter(usesLateral);
  const restore = (update: Operation): Operation =>
    update.type === 'compositeupdate' ? mapChildren(update, restore) : usesLateral(update) ? parsed.shift() ?? update : update;
  return restore(current);
}

/**
 * Rewrites each WHERE clause with LATERAL to the node that the engine runs. It must run before sources are identified.
 * It does not ask to be first: `beforeActors` would move Comunica's own optimizers, and so change other queries.
 */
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
    const original = context.get(KeysInitQuery.query) ?? action.operation;
    const parsed = undoRewrites(asOperation(action.operation), asOperation(original));
    const { operation, warning } = rewriteForEngine(parsed, context.get(KeysInitQuery.queryString));
    if (warning && (context.get(WARNINGS) ?? this.lateralWarnings)) {
      this.logWarn(context, warning);
    }
    // The optimizer for `distinctConstruct` takes that key away, and what it did has just been undone.
    const isDistinct = operation.type === 'construct' && (action.operation.type === 'distinct' || context.get(KeysInitQuery.distinctConstruct));
    const query = withoutLateral(parsed);
    const rewritten: Operation = isDistinct ? { type: 'distinct', input: operation } : operation;
    return {
      operation: rewritten,
      context: context.set(KeysInitQuery.query, query).set(HANDOVER_KEY, { optimizers: this.bus, query }),
    };
  }
}

export interface IActorOptimizeQueryOperationLateralArgs extends IActorOptimizeQueryOperationArgs {
  /**
   * Whether to warn of a sub-select that uses a left variable without projecting it. On by default.
   */
  lateralWarnings?: boolean;
}
