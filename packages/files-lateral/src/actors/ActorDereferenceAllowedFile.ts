// The actor that reads local files. It extends Actor itself, since not every engine has the package of its bus.
import { Readable } from 'node:stream';
import type { IActionDereference, IActorDereferenceOutput } from '@comunica/bus-dereference';
import { KeysInitQuery } from '@comunica/context-entries';
import { Actor, failTest, type IActorArgs, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import { isLocalFile } from '../access';
import { type Dereferenced, dereferenceFile } from '../dereference';
import { Pipes } from '../pipes';
import { fileCachePolicy } from './file-cache-policy';

/**
 * Reads only the local files that a query is allowed to read, such as its sources. Comunica's own file actor reads any file, and its newest
 * release ignores the flag that is meant to keep SERVICE from reading files.
 */
export class ActorDereferenceAllowedFile extends Actor<IActionDereference, IActorTest, IActorDereferenceOutput, undefined> {
  private readonly pipes = new Pipes();

  /**
   * @param args -
   *   \ @defaultNested {<npmd:@comunica/bus-dereference/^5.0.0/components/ActorDereference.jsonld#ActorDereference_default_bus> a <cc:components/Bus.jsonld#Bus>} bus
   */
  public constructor(args: IActorArgs<IActionDereference, IActorTest, IActorDereferenceOutput, undefined>) {
    super(args);
  }

  public async test({ url }: IActionDereference): Promise<TestResult<IActorTest>> {
    return isLocalFile(url) ? passTestVoid() : failTest('This actor only reads local files');
  }

  public async run(action: IActionDereference): Promise<IActorDereferenceOutput> {
    const { url, context } = action;
    const cachePolicy = fileCachePolicy(action, () => 'haveContextsChanged' in output && output.haveContextsChanged());
    const output: Dereferenced | IActorDereferenceOutput = await dereferenceFile(action, this.pipes).catch((error: Error) => {
      if (!context.get(KeysInitQuery.lenient)) {
        throw error;
      }
      this.logWarn(context, error.message, () => ({ url }));
      return { url, data: Readable.from([], { objectMode: false }), exists: false, status: 404, requestTime: 0 };
    });
    return { ...output, cachePolicy };
  }
}
