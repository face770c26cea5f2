// Reads the command line of either program, and ends a program with a message.
import type { ICliArgsHandler } from '@comunica/types';
import yargs from 'yargs';
import { nearest } from '../diagnosis';
import { printableLines } from '../printable';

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

/** A warning for each flag that the help text does not list. Comunica's programs ignore such a flag, so it is not an error here. */
function unknownFlagWarnings(argv: string[], help: string): string[] {
  const known = [...help.matchAll(/(?<=^\s+(?:--?\w+, )*)--?\w+/gmu)].map(([flag]) => flag);
  const nameOf = (flag: string): string =>
    flag.replace(/^--(?:no-)?/u, '').replace(/^-/u, '').replaceAll(/-(\w)/gu, (_all, letter: string) => letter.toUpperCase());
  return argv.slice(0, argv.includes('--') ? argv.indexOf('--') : undefined)
    .flatMap(argument => /^(--[a-z][\w-]*|-[a-z](?=$|=))/iu.exec(argument)?.[1] ?? [])
    .filter(flag => !known.some(other => nameOf(other) === nameOf(flag)))
    .map((flag) => {
      const meant = nearest(nameOf(flag), known.map(nameOf));
      return `There is no flag ${flag}, so it is ignored.${meant ? ` Did you mean --${meant}?` : ' --help lists the flags.'}`;
    });
}

/** Reads a command line with Comunica's handlers and ours. For `--help` and `--version`, it throws an {@link Exit} with the answer. */
export async function readArguments(
  program: string,
  argv: string[],
  handlers: ICliArgsHandler[],
  warn: (message: string) => void,
): Promise<Arguments> {
  const parser = handlers
    .reduce((builder, handler) => handler.populateYargs(builder), yargs([]).scriptName(program) as Yargs)
    .option('help', { alias: 'h', type: 'boolean', describe: 'Prints this help' });
  let outcome: Arguments | Error;
  try {
    // A lone dash means standard input, but yargs would drop it.
    const parsed: Record<string, unknown> = await parser.parse(argv.map(argument => argument === '-' ? '/dev/stdin' : argument));
    outcome = parsed as Arguments;
  } catch (error: unknown) {
    outcome = error as Error;
  }
  const help = await parser.getHelp();
  if (argv.includes('--help') || argv.includes('-h')) {
    throw new Exit(help, 0);
  }
  if (argv.includes('--version') || argv.includes('-v')) {
    throw new Exit(versionOf(program), 0);
  }
  unknownFlagWarnings(argv, help).forEach(warn);
  if (outcome instanceof Error) {
    throw new Exit(argv.length === 0 ? help : `${outcome.message}\nSee ${program} --help.`);
  }
  return outcome;
}

/** The addresses and paths among the sources in a context. */
export function addressesIn({ sources }: Record<string, unknown>): string[] {
  return (Array.isArray(sources) ? sources as { type?: string; value?: unknown }[] : [])
    .map(source => typeof source === 'string' ? source : source.type !== 'serialized' && source.value)
    .filter(value => typeof value === 'string');
}

/** Prints an error's message, or its stack under `--showStackTrace`, and exits. An {@link Exit} with code 0 goes to standard output. */
export function exitWith(error: unknown): void {
  const { message, stack, code } = error as Exit;
  const stream = code === 0 ? process.stdout : process.stderr;
  const text = printableLines(process.argv.includes('--showStackTrace') ? stack! : message);
  stream.write(`${text.trimEnd()}\n`, () => process.exit(code === 0 ? 0 : 1));
}
