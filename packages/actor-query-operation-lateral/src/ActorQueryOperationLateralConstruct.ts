// The actor that leaves the triples that are not RDF out of a CONSTRUCT that the plugin has taken.
import { asOperation, SEALED_QUERY, isWellFormed } from '@comunica-lateral/algebra-lateral/internal';
import { instantiate, isStockActor } from '@comunica-lateral/bridge-lateral';
import {
  ActorQueryOperationTyped, type IActionQueryOperation, type IActorQueryOperationArgs, type MediatorQueryOperation,
} from '@comunica/bus-query-operation';
import { KeysInitQuery } from '@comunica/context-entries';
import { ActionContextKey, failTest, type IActorTest, passTest, type TestResult } from '@comunica/core';
import type { IActionContext, IQueryOperationResult } from '@comunica/types';

type Construct = IActionQueryOperation['operation'];

/** The operation that this actor has put back on its bus. It keeps the actor from taking the same one twice. */
const KEY_HANDED_ON = new ActionContextKey<unknown>('@comunica-lateral/actor-query-operation-lateral:construct');

/** Evaluates a CONSTRUCT, or has a custom actor do so, and drops each triple that has, for example, a literal as its subject. */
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
    const action = { operation, context: context.set(KEY_HANDED_ON, operation) };
    const result = await this.runInPlaceOfStockActor(action) ?? await this.mediatorQueryOperation.mediate(action);
    return result.type === 'quads' ? { ...result, quadStream: result.quadStream.filter(quad => isWellFormed(quad)) } : result;
  }

  /** The fast path. It is not taken for a query that is being explained, whose plan shows Comunica's actor. */
  private async runInPlaceOfStockActor({ operation, context }: IActionQueryOperation): Promise<IQueryOperationResult | undefined> {
    const [construct, next] = [asOperation(operation), await this.mediatorQueryOperation.mediateActor({ operation, context })];
    if (construct.type !== 'construct' || context.has(KeysInitQuery.physicalQueryPlanLogger) || !next.isPassed() ||
      !isStockActor(next.get())) {
      return undefined;
    }
    const solutions = await this.mediatorQueryOperation.mediate({ operation: construct.input, context });
    if (solutions.type !== 'bindings') {
      throw new Error('The WHERE clause of a CONSTRUCT gave no solutions.');
    }
    return {
      type: 'quads',
      quadStream: instantiate(construct.template, solutions.bindingsStream, context.getSafe(KeysInitQuery.dataFactory)),
      async metadata() {
        const { state, cardinality } = await solutions.metadata();
        return { state, cardinality: { ...cardinality, value: cardinality.value * construct.template.length } };
      },
    };
  }
}

export interface IActorQueryOperationLateralConstructArgs extends IActorQueryOperationArgs {
  /**
   * The mediator of this actor's own bus.
   */
  mediatorQueryOperation: MediatorQueryOperation;
}
