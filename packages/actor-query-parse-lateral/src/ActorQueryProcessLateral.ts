// Does for a query that is given as algebra what the parse actor does for a text.
import { asOperation, moveToFront, sealWithInitialBindings, usesLateral } from '@comunica-lateral/algebra-lateral/internal';
import {
  ActorQueryProcess, type IActionQueryProcess, type IActorQueryProcessArgs, type IActorQueryProcessOutput, type MediatorQueryProcess,
} from '@comunica/bus-query-process';
import { ActionContext, ActionContextKey, failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import { initialBindingsOf, needsEarlySealing } from './sealing';

/** The algebra that this actor has put back on its bus. */
const PREPARED = new ActionContextKey<unknown>('@comunica-lateral/actor-query-parse-lateral:prepared');

/** Seals algebra that has LATERAL and applies `initialBindings` to it, before Comunica would, and hands the query back to its bus. */
export class ActorQueryProcessLateral extends ActorQueryProcess {
  private readonly mediatorQueryProcess: MediatorQueryProcess;

  public constructor(args: IActorQueryProcessLateralArgs) {
    super(args);
    this.mediatorQueryProcess = args.mediatorQueryProcess;
    // It must see a query before the actors that run and explain queries do.
    moveToFront(this, this.bus, { query: '', context: new ActionContext() });
  }

  public async test({ query, context }: IActionQueryProcess): Promise<TestResult<IActorTest>> {
    return typeof query !== 'string' && needsEarlySealing(query, context) && context.get(PREPARED) !== query && usesLateral(query) ?
      passTestVoid() :
      failTest('This actor only takes algebra that has LATERAL and is a DESCRIBE or comes with initialBindings');
  }

  public async run({ query, context }: IActionQueryProcess): Promise<IActorQueryProcessOutput> {
    const prepared = typeof query === 'string' ? query : sealWithInitialBindings(asOperation(query), initialBindingsOf(context));
    return this.mediatorQueryProcess.mediate({ query: prepared, context: context.set(PREPARED, prepared) });
  }
}

export interface IActorQueryProcessLateralArgs extends IActorQueryProcessArgs {
  /**
   * The mediator of this actor's own bus.
   */
  mediatorQueryProcess: MediatorQueryProcess;
}
