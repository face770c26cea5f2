// The actor on the query-process bus. A query that is given as algebra skips the parse bus,
// so this actor does the early sealing that the parse actor does for a text.
import { asOperation, hasLateralOrSealed, moveToFront, sealWithInitialBindings } from '@comunica-lateral/algebra-lateral/internal';
import {
  ActorQueryProcess, type IActionQueryProcess, type IActorQueryProcessArgs, type IActorQueryProcessOutput, type MediatorQueryProcess,
} from '@comunica/bus-query-process';
import { ActionContext, ActionContextKey, failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import { initialBindingsOf, needsEarlySealing } from './sealing';

/** The algebra that this actor has sealed and put back on its bus. It keeps the actor from taking the same query twice. */
const KEY_SEALED_QUERY = new ActionContextKey<unknown>('@comunica-lateral/actor-query-parse-lateral:prepared');

/**
 * A Comunica actor that seals algebra with LATERAL and applies `initialBindings` to it, before Comunica would substitute them.
 * It then hands the query back to its bus, where another actor runs or explains it.
 */
export class ActorQueryProcessLateral extends ActorQueryProcess {
  private readonly mediatorQueryProcess: MediatorQueryProcess;

  public constructor(args: IActorQueryProcessLateralArgs) {
    super(args);
    this.mediatorQueryProcess = args.mediatorQueryProcess;
    // This actor must see a query before the actors that run and explain queries do.
    moveToFront(this, this.bus, { query: '', context: new ActionContext() });
  }

  public async test({ query, context }: IActionQueryProcess): Promise<TestResult<IActorTest>> {
    const isSealedHere = context.get(KEY_SEALED_QUERY) === query;
    if (typeof query === 'string' || isSealedHere || !needsEarlySealing(query, context) || !hasLateralOrSealed(query)) {
      return failTest('This actor only takes algebra that has LATERAL and is a DESCRIBE or comes with initialBindings');
    }
    return passTestVoid();
  }

  public async run({ query, context }: IActionQueryProcess): Promise<IActorQueryProcessOutput> {
    const sealed = typeof query === 'string' ? query : sealWithInitialBindings(asOperation(query), initialBindingsOf(context));
    return this.mediatorQueryProcess.mediate({ query: sealed, context: context.set(KEY_SEALED_QUERY, sealed) });
  }
}

export interface IActorQueryProcessLateralArgs extends IActorQueryProcessArgs {
  /**
   * The mediator of this actor's own bus.
   */
  mediatorQueryProcess: MediatorQueryProcess;
}
