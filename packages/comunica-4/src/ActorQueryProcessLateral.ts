// The process actor for Comunica 4: it does for a query that is given as algebra what the parse actor does for a text.
// It also turns `initialBindings` that are a plain object into bindings.
import {
  anonymize, hasPlainParameters, isTaken, moveToFront, sealWithInitialBindings, takesAllQueries, withParametersAsBindings,
} from '@comunica-lateral/algebra-lateral/internal';
import {
  ActorQueryProcess, type IActionQueryProcess, type IActorQueryProcessArgs, type IActorQueryProcessOutput, type MediatorQueryProcess,
} from '@comunica/bus-query-process';
import { KeysInitQuery } from '@comunica/context-entries';
import { ActionContext, ActionContextKey, failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import { BindingsFactory } from '@comunica/utils-bindings-factory';
import type * as RDF from '@rdfjs/types';
import type { Algebra } from 'sparqlalgebrajs';
import { operationsOf, toHost, toShared, withOperations } from './convert';

/** The context entry with the algebra that this actor has put back on its bus, so that the actor does not accept it a second time. */
const KEY_HANDED_ON = new ActionContextKey<unknown>('@comunica-lateral/comunica-4:handedOn');

/** Whether `lateralAllQueries` applies to a request. On Comunica 4 it does not apply to updates. */
function takesAll({ type }: Algebra.Operation, context: IActionQueryProcess['context']): boolean {
  return takesAllQueries(context) && type !== 'deleteinsert' && type !== 'compositeupdate';
}

/** Seals algebra that has LATERAL, which Comunica 4's rewrites would refuse, and hands the query back to its bus. */
export class ActorQueryProcessLateral extends ActorQueryProcess {
  private readonly mediatorQueryProcess: MediatorQueryProcess;

  public constructor(args: IActorQueryProcessLateralArgs) {
    super(args);
    this.mediatorQueryProcess = args.mediatorQueryProcess;
    // This actor must see a query before the actors that run and explain queries do.
    moveToFront(this, this.bus, { query: '', context: new ActionContext() });
  }

  public async test({ query, context }: IActionQueryProcess): Promise<TestResult<IActorTest>> {
    const needsSealing = typeof query !== 'string' && context.get(KEY_HANDED_ON) !== query && isTaken(toShared(query), takesAll(query, context));
    return needsSealing || hasPlainParameters(context) ?
      passTestVoid() :
      failTest('This actor only takes algebra that has LATERAL');
  }

  public async run(action: IActionQueryProcess): Promise<IActorQueryProcessOutput> {
    const [query, context] = [action.query as Algebra.Operation, action.context];
    if (hasPlainParameters(context)) {
      return this.mediatorQueryProcess.mediate({ query, context: withParametersAsBindings(context, BindingsFactory) });
    }
    // The context has not been preprocessed yet, so the key may still have its short name.
    const parameters = context.get(new ActionContextKey<RDF.Bindings>('initialBindings')) ?? context.get(KeysInitQuery.initialBindings);
    const operations = operationsOf(query).map((operation) => {
      const shared = toShared(operation);
      const isAll = takesAll(query, context);
      return isTaken(shared, isAll) ? toHost(sealWithInitialBindings(anonymize(shared), parameters, '', isAll)) : operation;
    });
    const sealed = withOperations(query, operations);
    return this.mediatorQueryProcess.mediate({ query: sealed, context: context.set(KEY_HANDED_ON, sealed) });
  }
}

export interface IActorQueryProcessLateralArgs extends IActorQueryProcessArgs {
  /**
   * The mediator of this actor's own bus.
   */
  mediatorQueryProcess: MediatorQueryProcess;
}
