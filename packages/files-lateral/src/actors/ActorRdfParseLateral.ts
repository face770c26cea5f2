// The actor in front of Comunica's RDF parsers. It extends Actor itself, since not every engine has the package of its bus.
import { moveToFront } from '@comunica-lateral/algebra-lateral/internal';
import { KeysInitQuery } from '@comunica/context-entries';
import {
  ActionContext, Actor, failTest, type IAction, type IActorArgs, type IActorOutput, type IActorTest, passTestVoid, type TestResult,
} from '@comunica/core';
import { ParseBusFront, type ParseMediator } from '../parsers/index';

/** Reads RDF/XML, JSON-LD and, for a lenient query, bad lines, where Comunica's own parsers would be wrong or slow. */
export class ActorRdfParseLateral extends Actor<IAction, IActorTest, IActorOutput, undefined> {
  private readonly front: ParseBusFront;

  /**
   * @param args -
   *   \ @defaultNested {<npmd:@comunica/bus-rdf-parse/^5.0.0/components/ActorRdfParse.jsonld#ActorRdfParse_default_bus> a <cc:components/Bus.jsonld#Bus>} bus
   */
  public constructor(args: IActorRdfParseLateralArgs) {
    super(args);
    this.front = new ParseBusFront(args.mediatorRdfParse, args.allDocuments ?? false);
    moveToFront(this, this.bus, { context: new ActionContext() });
  }

  public async test(action: IAction): Promise<TestResult<IActorTest>> {
    return this.front.accepts(action) ? passTestVoid() : failTest('This actor leaves the document to the other parsers');
  }

  public async run(action: IAction): Promise<IActorOutput> {
    const { context } = action;
    return this.front.run(action, () => context.getSafe(KeysInitQuery.dataFactory), message => this.logWarn(context, message));
  }
}

export interface IActorRdfParseLateralArgs extends IActorArgs<IAction, IActorTest, IActorOutput, undefined> {
  /**
   * The mediator of this actor's own bus.
   */
  mediatorRdfParse: ParseMediator;
  /**
   * Whether the actor also reads documents from the web and from strings, and not only local files.
   */
  allDocuments?: boolean;
}
