// The actor that leaves the triples that are not RDF out of an INSERT that the plugin has taken.
import { isTakenByPlugin, isWellFormed, moveToFront } from '@comunica-lateral/algebra-lateral/internal';
import {
  ActorRdfUpdateQuads, type IActionRdfUpdateQuads, type IActorRdfUpdateQuadsArgs, type IActorRdfUpdateQuadsOutput,
  type MediatorRdfUpdateQuads,
} from '@comunica/bus-rdf-update-quads';
import { ActionContext, ActionContextKey, failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';

/** The quads that this actor has filtered and put back on its bus. It keeps the actor from taking the same ones twice. */
const KEY_FILTERED = new ActionContextKey<unknown>('@comunica-lateral/actor-query-operation-lateral:insert');

/** Drops each new quad that has, for example, a literal as its subject, and hands the rest to the actor for the destination. */
export class ActorRdfUpdateQuadsLateral extends ActorRdfUpdateQuads {
  private readonly mediatorUpdateQuads: MediatorRdfUpdateQuads;

  public constructor(args: IActorRdfUpdateQuadsLateralArgs) {
    super(args);
    this.mediatorUpdateQuads = args.mediatorUpdateQuads;
    moveToFront(this, this.bus, { context: new ActionContext() });
  }

  public async test({ quadStreamInsert, context }: IActionRdfUpdateQuads): Promise<TestResult<IActorTest>> {
    return isTakenByPlugin(context) && quadStreamInsert && quadStreamInsert !== context.get(KEY_FILTERED) ?
      passTestVoid() :
      failTest('This actor only filters what an update with LATERAL inserts');
  }

  public async run(action: IActionRdfUpdateQuads): Promise<IActorRdfUpdateQuadsOutput> {
    const quadStreamInsert = action.quadStreamInsert!.filter(quad => isWellFormed(quad));
    return this.mediatorUpdateQuads.mediate({ ...action, quadStreamInsert, context: action.context.set(KEY_FILTERED, quadStreamInsert) });
  }
}

export interface IActorRdfUpdateQuadsLateralArgs extends IActorRdfUpdateQuadsArgs {
  /**
   * The mediator of this actor's own bus.
   */
  mediatorUpdateQuads: MediatorRdfUpdateQuads;
}
