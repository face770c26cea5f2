// The actor that leaves the triples that are not RDF out of a CONSTRUCT with LATERAL.
import { SEALED_QUERY, isWellFormed } from '@comunica-lateral/algebra-lateral/internal';
import {
  ActorQueryOperationTyped, type IActionQueryOperation, type IActorQueryOperationArgs, type MediatorQueryOperation,
} from '@comunica/bus-query-operation';
import { ActionContextKey, failTest, type IActorTest, passTest, type TestResult } from '@comunica/core';
import type { IActionContext, IQueryOperationResult } from '@comunica/types';

type Construct = IActionQueryOperation['operation'];

/** The operation that this actor has put back on its bus. It keeps the actor from taking the same one twice. */
const KEY_HANDED_ON = new ActionContextKey<unknown>('@comunica-lateral/comunica-4:construct');

/** Has the engine's own actor evaluate a CONSTRUCT, and drops each triple that has, for example, a literal as its subject. */
export class ActorQueryOperationLateralConstruct extends ActorQueryOperationTyped<Construct> {
  /** Tells the evaluator that this is no custom actor. */
  public static readonly isPluginActor = true;
  private readonly mediatorQueryOperation: MediatorQueryOperation;

  public constructor(args: IActorQueryOperationLateralConstructArgs) {
    super(args, 'construct');
    this.mediatorQueryOperation = args.mediatorQueryOperation;
  }

  public async testOperation(operation: Construct, context: IActionContext): Promise<TestResult<IActorTest>> {
    // The mediator picks the actor that needs the fewest requests.
    return context.has(new ActionContextKey(SEALED_QUERY)) && context.get(KEY_HANDED_ON) !== operation ?
      passTest({ httpRequests: 0 }) :
      failTest('This actor only supports CONSTRUCT with LATERAL');
  }

  /** Unlike the inherited method, this adds no line to the physical plan, where the engine's own actor has one. */
  public override run({ operation, context }: IActionQueryOperation): Promise<IQueryOperationResult> {
    return this.runOperation(operation, context);
  }

  public async runOperation(operation: Construct, context: IActionContext): Promise<IQueryOperationResult> {
    const result = await this.mediatorQueryOperation.mediate({ operation, context: context.set(KEY_HANDED_ON, operation) });
    return result.type === 'quads' ? { ...result, quadStream: result.quadStream.filter(quad => isWellFormed(quad, true)) } : result;
  }
}

export interface IActorQueryOperationLateralConstructArgs extends IActorQueryOperationArgs {
  /**
   * The mediator of this actor's own bus.
   */
  mediatorQueryOperation: MediatorQueryOperation;
}
