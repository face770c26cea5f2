// Reads the HTTP program's command line. The server and each worker read it for themselves, because a context cannot be sent as a message.
import { CliArgsHandlerBase, CliArgsHandlerHttp } from '@comunica/actor-init-query';
import { KeysQueryOperation } from '@comunica/context-entries';
import type { ICliArgsHandler } from '@comunica/types';
import { type Arguments, readArguments } from '../cli/arguments';
import { LateralFlags } from '../cli/flags';
import { FUNCTIONS_FLAG } from '../cli/functions';
import { sourcePaths } from '../cli/source-paths';

export interface Settings {
  args: Arguments;
  context: Record<string, unknown>;
}

const SERVER_FLAGS: ICliArgsHandler = {
  populateYargs: yargs => yargs.options({
    host: { type: 'string', describe: 'The address to listen on (all of this machine\'s)', group: 'Recommended options:' },
    maxBodySize: { type: 'number', default: 10, describe: 'The size limit for the body of a request, in MB' },
  }).describe('workers', 'The number of processes that run queries, each with its own copy of the data'),
  async handleArgs(args: Record<string, unknown>, context: Record<string, unknown>): Promise<void> {
    const wrong = ['timeout', 'workers', 'maxBodySize'].find(name => !(Number(args[name]) > 0));
    if (wrong) {
      throw new Error(`--${wrong} must be a number above 0.`);
    }
    context[KeysQueryOperation.readOnly.name] = !args.update;
  },
};

/** Only a worker loads the modules of `--functions`, so that no user's code runs in the server. */
export async function readSettings(argv: string[], role: 'server' | 'worker', warn: (message: string) => void): Promise<Settings> {
  const functions = role === 'worker' ? FUNCTIONS_FLAG : { ...FUNCTIONS_FLAG, handleArgs: async (): Promise<void> => undefined };
  const handlers = [new CliArgsHandlerBase(), new CliArgsHandlerHttp(), new LateralFlags(), functions, sourcePaths, SERVER_FLAGS];
  const args = await readArguments('comunica-sparql-lateral-http', argv, handlers, warn);
  const context = {};
  for (const handler of handlers) {
    await handler.handleArgs(args, context);
  }
  return { args, context };
}
