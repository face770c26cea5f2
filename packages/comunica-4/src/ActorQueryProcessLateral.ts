// Does for a query that is given as algebra what the parse actor does for a text.
import { anonymize, moveToFront, sealWithInitialBindings, usesLateral } from '@comunica-lateral/algebra-lateral/internal';
import {
  ActorQueryProcess, type IActionQueryProcess, type IActorQueryProcessArgs, type IActorQueryProcessOutput, type MediatorQueryProcess,
} from '@comunica/bus-query-process';
import { KeysInitQuery } from '@comunica/context-entries';
import { ActionContext, ActionContextKey, failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import type * as RDF from '@rdfjs/types';
import type { Algebra } from 'sparqlalgebrajs';
import { eachRequest, toHost, toShared } from './convert';

/** The algebra that this actor has put back on its bus. */
const PREPARED = new ActionContextKey<unknown>('@comunica-lateral/comunica-4:prepared');

/** Seals algebra that has LATERAL, which Comunica 4's rewrites would refuse, and hands the query back to its bus. */
export class ActorQueryProcessLateral extends ActorQueryProcess {
  private readonly mediatorQueryProcess: MediatorQueryProcess;

  public constructor(args: IActorQueryProcessLateralArgs) {
    super(args);
    this.mediatorQueryProcess = args.mediatorQueryProcess;
    // It must see a query before the actors that run and explain queries do.
    moveToFront(this, this.bus, { query: '', context: new ActionContext() });
  }

  public async test({ query, context }: IActionQueryProcess): Promise<TestResult<IActorTest>> {
    return typeof query !== 'string' && context.get(PREPARED) !== query && usesLateral(toShared(query)) ?
      passTestVoid() :
      failTest('This actor only takes algebra that has LATERAL');
  }

  public async run(action: IActionQueryProcess): Promise<IActorQueryProcessOutput> {
    const [query, context] = [action.query as Algebra.Operation, action.context];
    // The context has not been preprocessed yet, so the key may still have its short name.
    const parameters = context.get(new ActionContextKey<RDF.Bindings>('initialBindings')) ?? context.get(KeysInitQuery.initialBindings);
    const requests = eachRequest(query).map((request) => {
      const shared = toShared(request);
      return usesLateral(shared) ? toHost(sealWithInitialBindings(anonymize(shared), parameters)) : request;
    });
    const prepared = query.type === 'compositeupdate' ? { ...query, updates: requests as Algebra.Update[] } : requests[0];
    return this.mediatorQueryProcess.mediate({ query: prepared, context: context.set(PREPARED, prepared) });
  }
}

export interface IActorQueryProcessLateralArgs extends IActorQueryProcessArgs {
  /**
   * The mediator of this actor's own bus.
   */
  mediatorQueryProcess: MediatorQueryProcess;
}
