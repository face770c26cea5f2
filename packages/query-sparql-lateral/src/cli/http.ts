// The HTTP program, `comunica-sparql-lateral-http`: serves a SPARQL endpoint over the given sources.
import cluster from 'node:cluster';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Writable } from 'node:stream';
import { isLocalFile, isStandardInput, missingFileError } from '@comunica-lateral/files-lateral';
import { CliArgsHandlerBase, CliArgsHandlerHttp, HttpServiceSparqlEndpoint } from '@comunica/actor-init-query';
import type { ICliArgsHandler } from '@comunica/types';
import { QueryEngine } from '../QueryEngine';
import { addressesIn, exitWith, readArguments } from './arguments';
import { Endpoint } from './endpoint';
import { LateralFlags } from './flags';
import { plainLogger } from './messages';
import { sourcePaths } from './source-paths';

const HOST_FLAG: ICliArgsHandler = {
  populateYargs: yargs => yargs.option('host', {
    type: 'string',
    describe: 'The address to listen on (all of this machine\'s)',
    group: 'Recommended options:',
  }),
  handleArgs: async () => undefined,
};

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

/** Tries to listen before the workers start, to give a plain error. A worker that cannot listen would only print a stack trace. */
async function checkAddress(port: number, host: string | undefined): Promise<void> {
  const server = createServer();
  await once(host ? server.listen({ port, host }) : server.listen(port), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new Error(error.code === 'EADDRINUSE' ?
      `Port ${port} is in use. Choose another with --port.` :
      `It cannot listen there: ${error.message}`);
  });
  await once(server.close(), 'close');
}

async function run(argv: string[], { env, stdout, stderr }: typeof process): Promise<void> {
  const ownHandlers = [new LateralFlags(), sourcePaths, HOST_FLAG];
  const warn = (message: string): unknown => cluster.isPrimary && stderr.write(`Warning: ${message}\n`);
  const handlers = [new CliArgsHandlerBase(), new CliArgsHandlerHttp(), ...ownHandlers];
  const args = await readArguments('comunica-sparql-lateral-http', argv, handlers, warn);
  const root = `${__dirname}/../../`;
  const options = await HttpServiceSparqlEndpoint.generateConstructorArguments(
    argv, root, env, `${root}config/config-default.json`, stderr, code => process.exit(code), ownHandlers,
  );
  const [port, host] = [options.port!, args.host as string | undefined];
  if (args.logLevel === 'warn') {
    options.context.log = plainLogger(line => stderr.write(line));
  }
  if (cluster.isPrimary) {
    checkFiles(args.lenient ? {} : { sources: args.sources.includes('/dev/stdin') ? ['-'] : options.context.sources });
    await checkAddress(port, host);
    cluster.once('listening', (_worker, { address }) => stderr.write(`Listening on ${address ?? 'all interfaces'}, port ${port}.\n`));
  }
  // Comunica's messages give the endpoint's address with localhost. This stream puts the chosen host in its place.
  const stderrWithHost = new Writable({
    write(chunk: Buffer, _encoding, done): void {
      stderr.write(host ? chunk.toString().replace('//localhost:', `//${host.includes(':') ? `[${host}]` : host}:`) : chunk);
      done();
    },
  });
  await new Endpoint({
    ...options,
    // Comunica has no option for the host, but hands its port to Node's `listen`, which also takes an object with both. The cast passes
    // that object as the port, and `toString` keeps the port right in Comunica's messages.
    port: host ? { port, host, toString: () => String(port) } as unknown as number : port,
    engine: env.COMUNICA_CONFIG ? undefined : new QueryEngine(),
  }).run(stdout, stderrWithHost);
}

export function runHttpProgram(): void {
  run(process.argv.slice(2), process).catch(exitWith);
}
