import { toSparql } from '@comunica-lateral/algebra-lateral';
import { usesLateral } from '@comunica-lateral/algebra-lateral/internal';
import {
  ActorQuerySerialize, type IActionQuerySerialize, type IActorQuerySerializeArgs, type IActorQuerySerializeOutput,
} from '@comunica/bus-query-serialize';
import { ActionContext, failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';

/** Prints algebra that has LATERAL, which Comunica's own serializer cannot. */
export class ActorQuerySerializeLateral extends ActorQuerySerialize {
  public constructor(args: IActorQuerySerializeArgs) {
    super(args);
    // This must go before Comunica's serializer. `beforeActors` cannot say so, since not every config has that actor.
    const queryFormat = { language: 'none', version: '' };
    const others = this.bus.publish({ queryFormat, operation: { type: 'nop' }, context: new ActionContext() });
    this.bus.addDependencies(this, others.map(({ actor }) => actor).filter(actor => actor !== this) as this[]);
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
