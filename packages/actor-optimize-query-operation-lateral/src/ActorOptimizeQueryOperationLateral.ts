// The actor on the optimize-query-operation bus: it seals the WHERE clauses that are ours, so that other optimizers leave them alone.
import {
  ALL_QUERIES, asOperation, SEALED_QUERY, type SealedQuery, isTaken, type Operation, rewriteForEngine, takesAllQueries, userFunctionsOf,
  withoutLateral,
} from '@comunica-lateral/algebra-lateral/internal';
import {
  ActorOptimizeQueryOperation, type IActionOptimizeQueryOperation, type IActorOptimizeQueryOperationArgs,
  type IActorOptimizeQueryOperationOutput, type MediatorOptimizeQueryOperation,
} from '@comunica/bus-optimize-query-operation';
import { KeysInitQuery } from '@comunica/context-entries';
import { ActionContextKey, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import { mustStayHere } from './sendable-updates';

const KEY_SEALED_QUERY = new ActionContextKey<SealedQuery<MediatorOptimizeQueryOperation['bus']>>(SEALED_QUERY);
const KEY_ALL_QUERIES = new ActionContextKey<unknown>(ALL_QUERIES);
const KEY_WARNINGS = new ActionContextKey<boolean>('lateralWarnings');

/**
 * Restores the query as it was parsed, since the optimizers that ran before this actor may have changed the meaning of a LATERAL.
 * Of a request with several updates only those that are taken are restored. The others keep their rewrites, such as COPY to INSERT.
 */
function undoRewrites(current: Operation, original: Operation, takesAll: boolean): Operation {
  if (original.type !== 'compositeupdate' || current.type !== 'compositeupdate' || current.updates.length !== original.updates.length) {
    return original;
  }
  const updates = original.updates.map((update, position) => isTaken(update, takesAll) ? update : current.updates[position]);
  return { ...current, updates };
}

/**
 * A Comunica actor that rewrites each WHERE clause with LATERAL, or with `lateralAllQueries` each WHERE clause, to a sealed clause,
 * which `ActorQueryOperationLateral` evaluates.
 * It must run before sources are identified, so its `beforeActors` names that one optimizer. Naming all of them, to be the first,
 * would reorder Comunica's own optimizers, and so change queries without LATERAL.
 */
export class ActorOptimizeQueryOperationLateral extends ActorOptimizeQueryOperation {
  /** Tells the evaluator that this is no custom actor. */
  public static readonly isPluginActor = true;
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
    if (typeof (context.get(KEY_ALL_QUERIES) ?? false) !== 'boolean') {
      throw new Error(`${ALL_QUERIES} must be true or false.`);
    }
    const takesAll = takesAllQueries(context);
    const original = context.get(KeysInitQuery.query) ?? action.operation;
    if (!isTaken(takesAll ? original : action.operation, takesAll)) {
      return action;
    }

    const parsed = undoRewrites(asOperation(action.operation), asOperation(original), takesAll);
    const { scalars, aggregates } = userFunctionsOf(context);
    const options = { staysHere: await mustStayHere(parsed, context, this.bus), userFunctions: [...scalars, ...aggregates.keys()] };
    const { operation, warnings } = rewriteForEngine(parsed, context.get(KeysInitQuery.queryString), takesAll, options);
    const showsWarnings = context.get(KEY_WARNINGS) ?? this.lateralWarnings;
    if (showsWarnings) {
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
      context: context.set(KeysInitQuery.query, query).set(KEY_SEALED_QUERY, { optimizers: this.bus, query, showsWarnings }),
    };
  }
}

export interface IActorOptimizeQueryOperationLateralArgs extends IActorOptimizeQueryOperationArgs {
  /**
   * Whether to warn of likely mistakes, such as a sub-select that uses a left variable without projecting it. On by default.
   */
  lateralWarnings?: boolean;
}
