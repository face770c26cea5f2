import { toSparql } from '@comunica-lateral/algebra-lateral';
import { usesLateral } from '@comunica-lateral/algebra-lateral/internal';
import {
  ActorQuerySerialize, type IActionQuerySerialize, type IActorQuerySerializeArgs, type IActorQuerySerializeOutput,
} from '@comunica/bus-query-serialize';
import { failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';

/** Prints algebra that has LATERAL, which Comunica's own serializer cannot. */
export class ActorQuerySerializeLateral extends ActorQuerySerialize {
  // Components.js reads the parameters from a constructor of the class itself.
  public constructor(args: IActorQuerySerializeArgs) {
    super(args);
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
