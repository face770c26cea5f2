// The actor on the optimize-query-operation bus: it seals each WHERE clause with LATERAL, so that other optimizers leave it alone.
import {
  asOperation, HANDOVER, type Handover, hasLateralOrSealed, mapChildren, type Operation, rewriteForEngine, withoutLateral,
} from '@comunica-lateral/algebra-lateral/internal';
import {
  ActorOptimizeQueryOperation, type IActionOptimizeQueryOperation, type IActorOptimizeQueryOperationArgs,
  type IActorOptimizeQueryOperationOutput, type MediatorOptimizeQueryOperation,
} from '@comunica/bus-optimize-query-operation';
import { KeysInitQuery } from '@comunica/context-entries';
import { ActionContextKey, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';

const KEY_HANDOVER = new ActionContextKey<Handover<MediatorOptimizeQueryOperation['bus']>>(HANDOVER);
const KEY_WARNINGS = new ActionContextKey<boolean>('lateralWarnings');

/**
 * Restores the query as it was parsed, since the optimizers that ran before this actor may have changed the meaning of a LATERAL.
 * Of a request with several updates only those with LATERAL are restored. The others keep their rewrites, such as COPY to INSERT.
 */
function undoRewrites(current: Operation, original: Operation): Operation {
  if (original.type !== 'compositeupdate') {
    return original;
  }
  const originalUpdates = original.updates.filter(hasLateralOrSealed);
  function restore(update: Operation): Operation {
    if (update.type === 'compositeupdate') {
      return mapChildren(update, restore);
    }
    return hasLateralOrSealed(update) ? originalUpdates.shift() ?? update : update;
  }
  return restore(current);
}

/**
 * A Comunica actor that rewrites each WHERE clause with LATERAL to a sealed clause, which `ActorQueryOperationLateral` evaluates.
 * It must run before sources are identified, so its `beforeActors` names that one optimizer. Naming all of them, to be the first,
 * would reorder Comunica's own optimizers, and so change queries without LATERAL.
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
    if (!hasLateralOrSealed(action.operation)) {
      return action;
    }

    const original = context.get(KeysInitQuery.query) ?? action.operation;
    const parsed = undoRewrites(asOperation(action.operation), asOperation(original));
    const { operation, warnings } = rewriteForEngine(parsed, context.get(KeysInitQuery.queryString));
    if (context.get(KEY_WARNINGS) ?? this.lateralWarnings) {
      warnings.forEach(warning => this.logWarn(context, warning));
    }

    // Comunica's optimizer for `distinctConstruct` wraps a CONSTRUCT in a `distinct` and removes its key from the context.
    // If that optimizer has run already, `undoRewrites` has dropped the `distinct`, so it is added again here.
    const wantsDistinct = action.operation.type === 'distinct' || context.get(KeysInitQuery.distinctConstruct);
    const rewritten: Operation = operation.type === 'construct' && wantsDistinct ? { type: 'distinct', input: operation } : operation;

    // Actors that read the query from the context, as link traversal does, get a version in which they can find the patterns.
    const query = withoutLateral(parsed);
    return {
      operation: rewritten,
      context: context.set(KeysInitQuery.query, query).set(KEY_HANDOVER, { optimizers: this.bus, query }),
    };
  }
}

export interface IActorOptimizeQueryOperationLateralArgs extends IActorOptimizeQueryOperationArgs {
  /**
   * Whether to warn of likely mistakes, such as a sub-select that uses a left variable without projecting it. On by default.
   */
  lateralWarnings?: boolean;
}
