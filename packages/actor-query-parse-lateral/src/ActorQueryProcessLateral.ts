// The actor on the query-process bus. A query that is given as algebra skips the parse bus,
// so this actor does the early sealing that the parse actor does for a text. It also puts a config's `lateralAllQueries` in the context,
// and turns `initialBindings` that are a plain object into bindings.
import {
  ALL_QUERIES, asOperation, hasPlainParameters, isTaken, moveToFront, sealWithInitialBindings, takesAllQueries, withParametersAsBindings,
} from '@comunica-lateral/algebra-lateral/internal';
import {
  ActorQueryProcess, type IActionQueryProcess, type IActorQueryProcessArgs, type IActorQueryProcessOutput, type MediatorQueryProcess,
} from '@comunica/bus-query-process';
import { ActionContext, ActionContextKey, failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import { BindingsFactory } from '@comunica/utils-bindings-factory';
import { initialBindingsOf, needsEarlySealing } from './sealing';

/** The algebra that this actor has sealed and put back on its bus. It keeps the actor from taking the same query twice. */
const KEY_HANDED_ON = new ActionContextKey<unknown>('@comunica-lateral/actor-query-parse-lateral:handedOn');

const KEY_ALL_QUERIES = new ActionContextKey<boolean>(ALL_QUERIES);

/**
 * A Comunica actor that seals algebra that the plugin takes and applies `initialBindings` to it, before Comunica would substitute them.
 * It then hands the query back to its bus, where another actor runs or explains it.
 */
export class ActorQueryProcessLateral extends ActorQueryProcess {
  private readonly mediatorQueryProcess: MediatorQueryProcess;
  private readonly lateralAllQueries: boolean;

  public constructor(args: IActorQueryProcessLateralArgs) {
    super(args);
    this.mediatorQueryProcess = args.mediatorQueryProcess;
    this.lateralAllQueries = args.lateralAllQueries ?? false;
    // This actor must see a query before the actors that run and explain queries do.
    moveToFront(this, this.bus, { query: '', context: new ActionContext() });
  }

  public async test({ query, context }: IActionQueryProcess): Promise<TestResult<IActorTest>> {
    const needsSealing = typeof query !== 'string' && context.get(KEY_HANDED_ON) !== query && needsEarlySealing(query, context) &&
      isTaken(query, takesAllQueries(context));
    return needsSealing || this.needsDefault(context) || hasPlainParameters(context) ?
      passTestVoid() :
      failTest('This actor only takes algebra that has LATERAL and is a DESCRIBE or comes with initialBindings');
  }

  public async run({ query, context }: IActionQueryProcess): Promise<IActorQueryProcessOutput> {
    if (hasPlainParameters(context)) {
      return this.mediatorQueryProcess.mediate({ query, context: withParametersAsBindings(context, BindingsFactory) });
    }
    if (typeof query === 'string' || this.needsDefault(context)) {
      return this.mediatorQueryProcess.mediate({ query, context: context.set(KEY_ALL_QUERIES, true) });
    }
    const sealed = sealWithInitialBindings(asOperation(query), initialBindingsOf(context), '', takesAllQueries(context));
    return this.mediatorQueryProcess.mediate({ query: sealed, context: context.set(KEY_HANDED_ON, sealed) });
  }

  private needsDefault(context: IActionQueryProcess['context']): boolean {
    return this.lateralAllQueries && context.get(KEY_ALL_QUERIES) === undefined;
  }
}

export interface IActorQueryProcessLateralArgs extends IActorQueryProcessArgs {
  /**
   * The mediator of this actor's own bus.
   */
  mediatorQueryProcess: MediatorQueryProcess;
  /**
   * Whether the plugin also parses and evaluates the queries that have no LATERAL. Off by default.
   */
  lateralAllQueries?: boolean;
}
