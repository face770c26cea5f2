// Reads the HTTP program's command line. The server and each worker read it for themselves, because a context cannot be sent as a message.
import { CliArgsHandlerBase, CliArgsHandlerHttp } from '@comunica/actor-init-query';
import { KeysInitQuery } from '@comunica/context-entries';
import type { ICliArgsHandler } from '@comunica/types';
import { addressesIn, type Arguments, readArguments } from '../cli/arguments';
import { LateralFlags } from '../cli/flags';
import { FUNCTIONS_FLAG } from '../cli/functions';
import { sourcePaths } from '../cli/source-paths';
import { OriginPolicy } from './origins';
import { Reach } from './reach';

export interface Settings {
  args: Arguments;
  context: Record<string, unknown>;
  origins: OriginPolicy;
  reach: Reach;
}

const LOOPBACK = '127.0.0.1';
const WITH_VALUE = { type: 'string', requiresArg: true, group: 'Recommended options:' } as const;

const SERVER_FLAGS: ICliArgsHandler = {
  populateYargs: yargs => yargs.options({
    host: { ...WITH_VALUE, default: LOOPBACK, describe: 'The address to listen on (0.0.0.0 or :: for all of this machine\'s)' },
    allowedHost: { ...WITH_VALUE, describe: 'A further host name to answer to, such as that of a proxy, or * (may be repeated)' },
    cors: { ...WITH_VALUE, describe: 'An origin whose web pages may use the server, or * (may be repeated)' },
    service: { ...WITH_VALUE, describe: 'An address that SERVICE and LOAD may ask, a prefix that ends in /, or * (may be repeated)' },
    maxBodySize: { type: 'number', default: 10, describe: 'The size limit for the body of a request, in MB' },
  }).describe('workers', 'The number of processes that run queries, each with its own copy of the data'),
  async handleArgs(args: Record<string, unknown>): Promise<void> {
    const wrong = ['timeout', 'workers', 'maxBodySize'].find(name => !(Number(args[name]) > 0));
    if (wrong) {
      throw new Error(`--${wrong} must be a number above 0.`);
    }
    if (typeof args.host !== 'string' || args.host === '') {
      throw new Error('--host takes one address.');
    }
  },
};

/** Only a worker loads the modules of `--functions`, so that no user's code runs in the server. */
export async function readSettings(argv: string[], role: 'server' | 'worker'): Promise<Settings> {
  const functions = role === 'worker' ? FUNCTIONS_FLAG : { ...FUNCTIONS_FLAG, handleArgs: async (): Promise<void> => undefined };
  const handlers = [new CliArgsHandlerBase(), new CliArgsHandlerHttp(), new LateralFlags(), functions, sourcePaths, SERVER_FLAGS];
  const args = await readArguments('comunica-sparql-lateral-http', argv, handlers);
  const context: Record<string, unknown> = {};
  for (const handler of handlers) {
    await handler.handleArgs(args, context);
  }
  const listOf = (flag: string): string[] => [args[flag] ?? []].flat().map(String);
  const allowsFiles = Boolean(context.serviceAllowFileTargets ?? context[KeysInitQuery.serviceAllowFileTargets.name]);
  return {
    args,
    context,
    origins: new OriginPolicy({ host: String(args.host), allowedHosts: listOf('allowedHost'), cors: listOf('cors') }),
    reach: new Reach({ sources: addressesIn(context), services: listOf('service'), allowsFiles }),
  };
}
