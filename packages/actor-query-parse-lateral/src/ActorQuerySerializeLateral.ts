// The actor that prints a query. It extends Actor itself, since not every engine has the package of its bus.
import { toSparql } from '@comunica-lateral/algebra-lateral';
import { moveToFront, usesLateral } from '@comunica-lateral/algebra-lateral/internal';
import type { IActionQuerySerialize, IActorQuerySerializeOutput } from '@comunica/bus-query-serialize';
import { ActionContext, Actor, failTest, type IActorArgs, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';

/** Prints algebra that has LATERAL, which Comunica's own serializer cannot. */
export class ActorQuerySerializeLateral extends Actor<IActionQuerySerialize, IActorTest, IActorQuerySerializeOutput, undefined> {
  /**
   * @param args -
   *   \ @defaultNested {<npmd:@comunica/bus-query-serialize/^5.0.0/components/ActorQuerySerialize.jsonld#ActorQuerySerialize_default_bus> a <cc:components/Bus.jsonld#Bus>} bus
   */
  public constructor(args: IActorArgs<IActionQuerySerialize, IActorTest, IActorQuerySerializeOutput, undefined>) {
    super(args);
    // It must see a query before Comunica's serializer does.
    const queryFormat = { language: 'none', version: '' };
    moveToFront(this, this.bus, { queryFormat, operation: { type: 'nop' }, context: new ActionContext() });
  }

  public async test({ operation, queryFormat }: IActionQuerySerialize): Promise<TestResult<IActorTest>> {
    return queryFormat.language === 'sparql' && usesLateral(operation) ?
      passTestVoid() :
      failTest('This actor only serializes SPARQL queries with LATERAL');
  }

  public async run({ operation }: IActionQuerySerialize): Promise<IActorQuerySerializeOutput> {
    return { query: toSparql(operation) };
  }
}
