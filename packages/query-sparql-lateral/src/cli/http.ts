// The HTTP program, `comunica-sparql-lateral-http`: serves a SPARQL endpoint over the given sources.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { constants } from 'node:os';
import { isLocalFile, missingFileError } from '@comunica-lateral/files-lateral/lib/access';
import { isStandardInput } from '@comunica-lateral/files-lateral/lib/open';
import { KeysQueryOperation } from '@comunica/context-entries';
import { Pool } from '../http/Pool';
import { publicNameOf } from '../http/redaction';
import { createEndpoint } from '../http/server';
import { readSettings } from '../http/settings';
import { addressesIn, exitWith } from './arguments';
import { prefixesOfFiles, warningLine } from './messages';
import type { ServedSources } from './workbench';

/** Throws if a local file among the sources is missing or is standard input, so that the program fails at its start. */
function checkFiles(context: Record<string, unknown>): void {
  for (const url of addressesIn(context).filter(isLocalFile)) {
    if (isStandardInput(url)) {
      throw new Error('The HTTP program cannot read standard input. Save it to a file.');
    }
    const failure = missingFileError(url);
    if (failure) {
      throw failure;
    }
  }
}

/** Any client may see this. So it has no folder of a file, and no path or login of an address. */
async function servedSources(context: Record<string, unknown>): Promise<ServedSources> {
  const addresses = addressesIn(context);
  return {
    names: addresses.map(publicNameOf),
    isLocal: addresses.every(isLocalFile),
    isUnion: Boolean(context[KeysQueryOperation.unionDefaultGraph.name] ?? context.unionDefaultGraph),
    prefixes: await prefixesOfFiles(addresses),
  };
}

async function run(argv: string[], { stdout, stderr }: typeof process): Promise<void> {
  const warn = (message: string): unknown => stderr.write(warningLine(message));
  const { args, context, origins } = await readSettings(argv, 'server');
  checkFiles(args.lenient ? {} : { sources: args.sources.includes('/dev/stdin') ? ['-'] : context.sources });
  const host = String(args.host).replace(/^\[(.*)\]$/u, '$1');
  const { server, breakOffAll } = createEndpoint({
    pool: () => pool,
    maxBodySize: Number(args.maxBodySize),
    allowsUpdates: Boolean(args.update),
    origins,
    served: await servedSources(context),
    log: line => stdout.write(`${line}\n`),
  });
  await once(server.listen(Number(args.port), host), 'listening')
    .catch((error: NodeJS.ErrnoException) => {
      throw new Error(error.code === 'EADDRINUSE' ?
        `Port ${String(args.port)} is in use. Choose another with --port.` :
        `It cannot listen there: ${error.message}`);
    });
  const pool = new Pool({
    argv,
    size: Number(args.workers),
    timeoutSeconds: Number(args.timeout),
    isFresh: Boolean(args.freshWorker),
    log: warn,
    onFatal: exitWith,
  });
  // A blocked worker would not notice that the server has ended.
  process.on('exit', () => pool.close()).on('exit', breakOffAll);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => process.exit(signal === 'SIGINT' ? 0 : 128 + constants.signals[signal]));
  }
  const { address, port } = server.address() as AddressInfo;
  const isEverywhere = address === '::' || address === '0.0.0.0';
  // A browser keeps the workbench's tabs by host name, so the name stays localhost unless the user gives another.
  const isNamed = !isEverywhere && argv.some(argument => /^--host(?:=|$)/u.test(argument));
  stderr.write(`Server running on http://${!isNamed ? 'localhost' : host.includes(':') ? `[${host}]` : host}:${port}/sparql\n`);
  stderr.write(`Listening on ${isEverywhere ? 'all interfaces' : address}, port ${port}.\n`);
}

export function runHttpProgram(): void {
  // The server goes on if the reader of its log has left.
  [process.stdout, process.stderr].forEach(stream => stream.on('error', () => undefined));
  run(process.argv.slice(2), process).catch(exitWith);
}
