// Reads the command line of either program, and ends a program with a message.
import { printableLines } from '@comunica-lateral/results-lateral/lib/printable';
import { KeysInitQuery } from '@comunica/context-entries';
import type { ICliArgsHandler } from '@comunica/types';
import yargs from 'yargs';
import { nearest } from '../diagnosis';

/** A parsed command line: each flag by its name, and the positional arguments as `sources`. */
export type Arguments = Record<string, unknown> & { sources: string[] };

/** The argument parser that Comunica's handlers add their flags to. */
export type Yargs = Parameters<ICliArgsHandler['populateYargs']>[0];

/** Is thrown to end a program with a message and an exit code. */
export class Exit extends Error {
  public constructor(message: string, public readonly code = 1) {
    super(message);
  }
}

function versionOf(program: string): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const [ours, comunica] = [require('../../package.json'), require('@comunica/actor-init-query/package.json')] as { version: string }[];
  return `${program} ${ours.version} (Comunica ${comunica.version}, Node ${process.versions.node})`;
}

/** An error message for each flag that the help text does not list. Comunica's programs ignore such a flag, and the argument after it. */
function unknownFlagErrors(flags: string[], help: string): string[] {
  const known = [...help.matchAll(/(?<=^\s+(?:--?\w+, )*)--?\w+/gmu)].map(([flag]) => flag);
  const nameOf = (flag: string): string =>
    flag.replace(/^--(?:no-)?/u, '').replace(/^-/u, '').replaceAll(/-(\w)/gu, (_all, letter: string) => letter.toUpperCase());
  // Several short flags may share a dash, as in `-ui`.
  const flagsIn = (argument: string): string[] => /^--[^=]+/u.exec(argument)?.slice() ??
    [.../^-(\p{L}+)/u.exec(argument)?.[1] ?? ''].map(letter => `-${letter}`);
  return flags.filter(argument => flagsIn(argument).some(flag => !known.some(other => nameOf(other) === nameOf(flag))))
    .map((argument) => {
      const [flag] = argument.split('=');
      const meant = nearest(nameOf(flag), known.map(nameOf));
      return `There is no flag ${flag}.${meant ? ` Did you mean --${meant}?` : ' --help lists the flags.'}`;
    });
}

/** Reads a command line with Comunica's handlers and ours. For `--help` and `--version`, it throws an {@link Exit} with the answer. */
export async function readArguments(program: string, argv: string[], handlers: ICliArgsHandler[]): Promise<Arguments> {
  const parser = handlers
    .reduce((builder, handler) => handler.populateYargs(builder), yargs([]).scriptName(program) as Yargs)
    .option('help', { alias: 'h', type: 'boolean', describe: 'Prints this help' });
  // Yargs would drop a lone dash, which means standard input, and all that follows `--`, which is no flag whatever it looks like.
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length;
  const given = argv.filter((_, position) => position !== end).map((argument, position) =>
    argument === '-' ? '/dev/stdin' : position >= end && argument.startsWith('-') ? `./${argument}` : argument);
  let outcome: Arguments | Error;
  try {
    const parsed: Record<string, unknown> = await parser.parse(given);
    outcome = parsed as Arguments;
  } catch (error: unknown) {
    outcome = error as Error;
  }
  const help = await parser.getHelp();
  if (given.includes('--help') || given.includes('-h')) {
    throw new Exit(help, 0);
  }
  if (given.includes('--version') || given.includes('-v')) {
    throw new Exit(versionOf(program), 0);
  }
  const unknown = unknownFlagErrors(given, help);
  if (unknown.length > 0) {
    throw new Exit(unknown.join('\n'));
  }
  if (outcome instanceof Error) {
    throw new Exit(argv.length === 0 ? help : `${outcome.message}\nSee ${program} --help.`);
  }
  return outcome;
}

/** The sources in a context, under either name of that entry. */
export function sourcesIn(context: Record<string, unknown>): unknown[] {
  return [context.sources ?? context[KeysInitQuery.querySourcesUnidentified.name] ?? []].flat();
}

/** The address or the path of a source, if it has one. */
export function addressOf(source: unknown): string | undefined {
  const { type, value } = typeof source === 'string' ? { type: undefined, value: source } : Object(source) as { type?: string; value?: unknown };
  return type !== 'serialized' && typeof value === 'string' ? value : undefined;
}

/** The addresses and paths among the sources in a context. */
export function addressesIn(context: Record<string, unknown>): string[] {
  return sourcesIn(context).flatMap(source => addressOf(source) ?? []);
}

/** Prints an error's message, or its stack under `--showStackTrace`, and exits. An {@link Exit} with code 0 goes to standard output. */
export function exitWith(error: unknown): void {
  const { message, stack, code } = error as Exit;
  const stream = code === 0 ? process.stdout : process.stderr;
  const text = printableLines(process.argv.includes('--showStackTrace') ? stack! : message);
  stream.write(`${text.trimEnd()}\n`, () => process.exit(code === 0 ? 0 : 1));
}
