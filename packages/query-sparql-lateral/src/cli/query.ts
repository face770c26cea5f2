// The query program, `comunica-sparql-lateral`: runs one query and prints its results.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { PROGRESS } from '@comunica-lateral/files-lateral/lib/dereference';
import { FileError } from '@comunica-lateral/files-lateral/lib/errors';
import { ON_DOCUMENT } from '@comunica-lateral/files-lateral/lib/graph-kinds';
import { isStandardInput } from '@comunica-lateral/files-lateral/lib/open';
import { readQueryFile, withLineFeeds } from '@comunica-lateral/files-lateral/lib/query-file';
import { printableLines } from '@comunica-lateral/results-lateral/lib/printable';
import { RESULT_PREFIXES } from '@comunica-lateral/results-lateral/lib/turtle';
import { CliArgsHandlerBase, CliArgsHandlerQuery } from '@comunica/actor-init-query';
import { KeysQueryOperation } from '@comunica/context-entries';
import { ActionContextKey } from '@comunica/core';
import type { ICliArgsHandler, IQueryExplained, Logger, QueryStringContext, QueryType } from '@comunica/types';
import { QueryEngine } from '../QueryEngine';
import { tableOf } from '../rows';
import { addressesIn, type Arguments, exitWith, readArguments } from './arguments';
import { LateralFlags } from './flags';
import { FUNCTIONS_FLAG } from './functions';
import { GraphHint } from './graph-hint';
import { describeFailure, guardedLogger, plainLogger, prefixesFor, warningLine } from './messages';
import { readParameters } from './parameters';
import { Progress } from './progress';
import { formatAdvice, mediaTypeOf, shortNameOf, typesFor } from './result-types';
import { sourcePaths } from './source-paths';
import { alignedLines } from './table';

type Output = AsyncIterable<string | Buffer> | string[];

const OWN_FLAGS: ICliArgsHandler = {
  populateYargs: yargs => yargs.choices('explain', ['sse'])
    .option('bind', { type: 'string', requiresArg: true, describe: 'Gives a variable a value, as in --bind year=2005 (may be repeated)' })
    .describe('outputType', 'Output format: aligned, table, csv, spreadsheet, tsv, json, xml, ttl, rdfxml, or a media type')
    .example('$0 data.ttl query.rq -t csv', ''),
  handleArgs: async () => undefined,
};

/**
 * Finds the query, and removes it from `sources` if it is there. Without `-q` or `-f`, the query is the last argument that ends in .rq, .ru
 * or .sparql, or else the very last argument, which is a file or the query's text.
 */
function takeQuery({ query, file, sources }: Arguments): { text: string; file?: string } {
  if (typeof query === 'string' && query) {
    return { text: withLineFeeds(query) };
  }
  // A query such as `DESCRIBE dbr:Mail.ru` may end like a file's name, but it has a space.
  const position = file ? -1 : sources.findLastIndex(name =>
    /\.(?:rq|ru|sparql)$/iu.test(name) && (existsSync(name) || !/[\s:]/u.test(name)));
  const given = file ? String(file) : sources.splice(position, 1)[0];
  const isFile = Boolean(file) || position >= 0 || isStandardInput(given) || existsSync(given);
  return isFile ? { text: withLineFeeds(readQueryFile(given)), file: given } : { text: withLineFeeds(given) };
}

/** The output of `--explain`, as Comunica's program prints it. */
function formatExplanation({ data }: IQueryExplained): string {
  const replace = (key: string, value: { source: object }): unknown => key === 'scopedSource' ? value.source.toString() : value;
  return `${printableLines(typeof data === 'string' ? data : JSON.stringify(data, replace, '  '))}\n`;
}

async function serializeResult(
  engine: QueryEngine, result: QueryType, name: string | undefined, prefixes: Record<string, string>,
): Promise<Output> {
  const type = name && mediaTypeOf(name, result.resultType);
  try {
    return (await engine.resultToString(result, type, result.context?.set(new ActionContextKey(RESULT_PREFIXES), prefixes))).data;
  } catch (error: unknown) {
    const types = await typesFor(engine, result.resultType);
    throw !type || types.includes(type) ?
      error :
      new Error(`This query's results cannot be written as ${name}. Use -t with one of aligned, ${types.map(shortNameOf).join(', ')}.`);
  }
}

async function run(argv: string[], { stdout, stderr, env }: typeof process): Promise<void> {
  let progress: Progress | undefined = undefined;
  function writeNotice(line: string): void {
    progress?.clear();
    stderr.write(line);
  }
  const warn = (message: string): void => writeNotice(warningLine(message));
  const handlers = [
    new CliArgsHandlerBase(), new CliArgsHandlerQuery('sparql', undefined, undefined, false),
    new LateralFlags(), FUNCTIONS_FLAG, sourcePaths, OWN_FLAGS,
  ];
  const args = await readArguments('comunica-sparql-lateral', argv, handlers);
  const format = formatAdvice(args.lateralFileFormat);
  if (format?.isCertain) {
    throw new Error(format.advice);
  }
  const engine = new QueryEngine();
  if (args.listformats) {
    stdout.write(`${Object.keys(await engine.getResultMediaTypes()).join('\n')}\n`);
    return;
  }
  const query = takeQuery(args);
  progress = stdout.isTTY && stderr.isTTY ? new Progress(stderr) : undefined;
  const graphHint = new GraphHint();
  const context: Record<string, unknown> = { [PROGRESS]: progress?.onFile, [ON_DOCUMENT]: graphHint.onDocument };
  for (const handler of handlers) {
    await handler.handleArgs(args, context);
  }
  context.log = args.logLevel === 'warn' ? plainLogger(writeNotice) : guardedLogger(context.log as Logger);
  const findPrefixes = (): Promise<Record<string, string>> => prefixesFor(query.text, addressesIn(context));
  if (args.bind !== undefined) {
    context.initialBindings = readParameters([args.bind].flat().map(String), query.text, await findPrefixes());
  }

  async function outputOf(result: QueryType | IQueryExplained): Promise<Output> {
    const type = args.outputType as string | undefined;
    if ('explain' in result) {
      return [formatExplanation(result)];
    }
    const isAligned = type === 'aligned' || (stdout.isTTY && (type ?? 'table') === 'table');
    const prefixes = isAligned || result.resultType === 'quads' ? await findPrefixes() : {};
    if (!isAligned || result.resultType === 'boolean' || result.resultType === 'void') {
      return serializeResult(engine, result, type === 'aligned' ? 'simple' : type, prefixes);
    }
    const room = stdout.isTTY ? stdout.columns || Number(env.COLUMNS) || Infinity : Infinity;
    return alignedLines(await tableOf(result), prefixes, room, () => progress && progress.rows++);
  }

  try {
    const decoder = new StringDecoder();
    for await (const chunk of await outputOf(await engine.queryOrExplain(query.text, context as QueryStringContext))) {
      progress?.clear(true);
      // A terminal would act on the control characters that CSV or Turtle may hold. In a pipe, each format stays as it is defined.
      if (!stdout.write(stdout.isTTY ? printableLines(decoder.write(chunk)) : chunk)) {
        await once(stdout, 'drain');
      }
    }
  } catch (error: unknown) {
    const message = await describeFailure(error as Error, query, addressesIn(context));
    throw Object.assign(error as Error, { message: format && error instanceof FileError && error.cause ? `${message}\n${format.advice}` : message });
  } finally {
    progress?.clear(true);
  }
  const hint = !context[KeysQueryOperation.unionDefaultGraph.name] && graphHint.after(new Set(args.sources).size, query.text, context);
  if (hint) {
    warn(hint);
  }
}

export function runQueryProgram(): void {
  // The reader of our output, such as `head`, may leave early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' ? process.exit(0) : exitWith(error));
  // Node ends a program that waits for nothing but a promise, and would report success.
  const onStall = (): void => exitWith(new Error('The query stopped before its end. Does an extension function never return?'));
  process.once('beforeExit', onStall);
  run(process.argv.slice(2), process).finally(() => process.off('beforeExit', onStall)).catch(exitWith);
}
