// The actor that reads local files for Comunica 4.
import { isLocalFile } from '@comunica-lateral/files-lateral/lib/access';
import { dereferenceFile } from '@comunica-lateral/files-lateral/lib/dereference';
import { Pipes } from '@comunica-lateral/files-lateral/lib/pipes';
import { ActorDereferenceFile } from '@comunica/actor-dereference-file';
import type { IActionDereference, IActorDereferenceArgs, IActorDereferenceOutput } from '@comunica/bus-dereference';
import { failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';

/** Reads only the local files that a query is allowed to read, such as its sources. Comunica's own file actor reads any file. */
export class ActorDereferenceAllowedFile extends ActorDereferenceFile {
  private readonly pipes = new Pipes();

  // This constructor is needed: Components.js reads the parameters from a constructor of the class itself.
  public constructor(args: IActorDereferenceArgs) {
    super(args);
  }

  public override async test({ url }: IActionDereference): Promise<TestResult<IActorTest>> {
    return isLocalFile(url) ? passTestVoid() : failTest('This actor only reads local files');
  }

  public override async run(action: IActionDereference): Promise<IActorDereferenceOutput> {
    return dereferenceFile(action, this.pipes).catch((error: unknown) => this.handleDereferenceErrors(action, error));
  }
}
