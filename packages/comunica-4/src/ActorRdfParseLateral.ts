// The actor in front of the RDF parsers of Comunica 4.
import { moveToFront, withPlainLanguages } from '@comunica-lateral/algebra-lateral/internal';
import { ParseBusFront, type ParseMediator } from '@comunica-lateral/files-lateral/lib/parsers/index';
import { KeysInitQuery } from '@comunica/context-entries';
import {
  ActionContext, Actor, failTest, type IAction, type IActorArgs, type IActorOutput, type IActorTest, passTestVoid, type TestResult,
} from '@comunica/core';
import type * as RDF from '@rdfjs/types';

/** Reads RDF/XML, JSON-LD and, for a lenient query, bad lines, where Comunica's own parsers would be wrong or slow. */
export class ActorRdfParseLateral extends Actor<IAction, IActorTest, IActorOutput, undefined> {
  private readonly front: ParseBusFront;

  /**
   * @param args -
   *   \ @defaultNested {<npmd:@comunica/bus-rdf-parse/^4.0.0/components/ActorRdfParse.jsonld#ActorRdfParse_default_bus> a <cc:components/Bus.jsonld#Bus>} bus
   */
  public constructor(args: IActorRdfParseLateralArgs) {
    super(args);
    this.front = new ParseBusFront(args.mediatorRdfParse, true);
    moveToFront(this, this.bus, { context: new ActionContext() });
  }

  public async test(action: IAction): Promise<TestResult<IActorTest>> {
    return this.front.accepts(action) ? passTestVoid() : failTest('This actor leaves the document to the other parsers');
  }

  public async run(action: IAction): Promise<IActorOutput> {
    const { context } = action;
    const factory = (): RDF.DataFactory => withPlainLanguages(context.getSafe(KeysInitQuery.dataFactory));
    return this.front.run(action, factory, message => this.logWarn(context, message));
  }
}

export interface IActorRdfParseLateralArgs extends IActorArgs<IAction, IActorTest, IActorOutput, undefined> {
  /**
   * The mediator of this actor's own bus.
   */
  mediatorRdfParse: ParseMediator;
}
