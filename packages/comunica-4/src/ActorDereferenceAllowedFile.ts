import { statSync } from 'node:fs';
import { asUtf8, type Context, isLocalFile, refuseFile } from '@comunica-lateral/evaluator-lateral';
import { ActorDereferenceFile } from '@comunica/actor-dereference-file';
import type { IActionDereference, IActorDereferenceArgs, IActorDereferenceOutput } from '@comunica/bus-dereference';
import { failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';

/** Reads only the local files that the user named, where Comunica's file actor reads any. */
export class ActorDereferenceAllowedFile extends ActorDereferenceFile {
  // Components.js reads the parameters from a constructor of the class itself.
  public constructor(args: IActorDereferenceArgs) {
    super(args);
  }

  public override async test({ url }: IActionDereference): Promise<TestResult<IActorTest>> {
    return isLocalFile(url) ? passTestVoid() : failTest('This actor only reads local files');
  }

  public override async run(action: IActionDereference): Promise<IActorDereferenceOutput> {
    const refusal = refuseFile(action.url, action.context as unknown as Context, path => statSync(path, { throwIfNoEntry: false }));
    if (refusal) {
      return this.handleDereferenceErrors(action, refusal);
    }
    const file = await super.run(action);
    return { ...file, data: asUtf8(file.data, action.url) };
  }
}
