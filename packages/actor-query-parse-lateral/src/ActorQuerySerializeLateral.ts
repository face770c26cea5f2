// The actor on the query-serialize bus: it turns algebra with LATERAL back into SPARQL.
import { toSparql } from '@comunica-lateral/algebra-lateral';
import { hasLateralOrSealed, moveToFront } from '@comunica-lateral/algebra-lateral/internal';
import type { IActionQuerySerialize, IActorQuerySerializeOutput } from '@comunica/bus-query-serialize';
import { ActionContext, Actor, failTest, type IActorArgs, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';

/**
 * A Comunica actor that serializes algebra with LATERAL, which Comunica's own serializer cannot.
 * It extends `Actor` and not `ActorQuerySerialize`, since not every engine has `@comunica/bus-query-serialize` installed.
 */
export class ActorQuerySerializeLateral extends Actor<IActionQuerySerialize, IActorTest, IActorQuerySerializeOutput, undefined> {
  /**
   * @param args -
   *   \ @defaultNested {<npmd:@comunica/bus-query-serialize/^5.0.0/components/ActorQuerySerialize.jsonld#ActorQuerySerialize_default_bus> a <cc:components/Bus.jsonld#Bus>} bus
   */
  public constructor(args: IActorArgs<IActionQuerySerialize, IActorTest, IActorQuerySerializeOutput, undefined>) {
    super(args);
    // This actor must see a query before Comunica's serializer does.
    const queryFormat = { language: 'none', version: '' };
    moveToFront(this, this.bus, { queryFormat, operation: { type: 'nop' }, context: new ActionContext() });
  }

  public async test({ operation, queryFormat }: IActionQuerySerialize): Promise<TestResult<IActorTest>> {
    if (queryFormat.language !== 'sparql' || !hasLateralOrSealed(operation)) {
      return failTest('This actor only serializes SPARQL queries with LATERAL');
    }
    return passTestVoid();
  }

  public async run({ operation }: IActionQuerySerialize): Promise<IActorQuerySerializeOutput> {
    return { query: toSparql(operation) };
  }
}
