// Formats the errors and warnings of the programs. Each is printable and of bounded length, whatever query or data it quotes.
import { prefixesOf } from '@comunica-lateral/algebra-lateral/internal';
import { isLocalFile } from '@comunica-lateral/files-lateral/lib/access';
import { declaredPrefixes } from '@comunica-lateral/files-lateral/lib/open';
import { printable, printableStart } from '@comunica-lateral/results-lateral/lib/printable';
import type { Logger } from '@comunica/types';
import stringWidth from 'string-width';
import { WarningLogger } from '../WarningLogger';
import { adviceFor, diagnose, plainMessage } from '../diagnosis';

const MAX_MESSAGE_LINES = 8;
const MAX_LINE_LENGTH = 400;
/** How many characters of a long line are shown on each side of an error. */
const EXCERPT_LENGTH = 60;

/** Escapes a message, and cuts its long lines and its middle, because a parser's message may quote a whole file. */
export function shorten(message: string): string {
  const lines = message.trimEnd().split(/\r?\n/u);
  return (lines.length > MAX_MESSAGE_LINES ? [...lines.slice(0, MAX_MESSAGE_LINES - 2), '  …', lines.at(-1)!] : lines)
    .map(line => printableStart(line, MAX_LINE_LENGTH)).join('\n');
}

export function warningLine(message: string): string {
  return `Warning: ${shorten(message)}\n`;
}

/** The prefixes that the local files among the addresses declare. If two files declare the same prefix, the first wins. */
export async function prefixesOfFiles(addresses: string[]): Promise<Record<string, string>> {
  const declared = await Promise.all(addresses.filter(isLocalFile).map(declaredPrefixes));
  return declared.reduce((all, each) => ({ ...each, ...all }), {});
}

/** The prefixes of a query, and then the others of the local files. So the query's name for a namespace is the one that is used. */
export async function prefixesFor(query: string, addresses: string[]): Promise<Record<string, string>> {
  const own = prefixesOf(query);
  return { ...own, ...await prefixesOfFiles(addresses), ...own };
}

/** The message for a query that has failed. An error in the query's text is shown with its line and a caret. */
export async function describeFailure(error: Error, query: { text: string; file?: string }, addresses: string[]): Promise<string> {
  const diagnosis = diagnose(query.text, error);
  if (!diagnosis) {
    return shorten(plainMessage(error.message));
  }
  const lines = query.text.slice(0, diagnosis.from).split('\n');
  const start = lines.at(-1)!;
  const before = printable((start.length > EXCERPT_LENGTH ? `…${start.slice(-EXCERPT_LENGTH)}` : start).replaceAll('\t', ' '));
  const after = printableStart(/^.*/u.exec(query.text.slice(diagnosis.from))![0].replaceAll('\t', ' '), EXCERPT_LENGTH);
  const advice = adviceFor(diagnosis, diagnosis.prefix === undefined ? {} : await prefixesOfFiles(addresses));
  return [
    shorten(`Error in ${query.file ?? 'the query'}, line ${lines.length}, column ${start.length + 1}: ${advice}`),
    `  ${before}${after}`,
    `  ${' '.repeat(stringWidth(before))}^`,
  ].join('\n');
}

/** Writes each warning once, without a time, a colour or an actor's name. */
export function plainLogger(write: (line: string) => void): WarningLogger {
  const seen = new Set<string>();
  return new WarningLogger((message) => {
    // For a bad local file, Comunica warns and then fails with the same cause. The warning is dropped, as the error says it all.
    const file = /^Metadata extraction for (.*?) failed: /u.exec(message)?.[1];
    if (!(file && isLocalFile(file)) && !seen.has(message)) {
      seen.add(message);
      write(warningLine(message));
    }
  });
}

/** Comunica's logger for `--logLevel`, with its messages and the texts beside them escaped and shortened. */
export function guardedLogger(logger: Logger): Logger {
  const guard = (data: object | undefined): object | undefined => data && Object.fromEntries(Object.entries(data)
    .map(([key, value]) => [key, typeof value === 'string' ? printableStart(value, 10 * MAX_LINE_LENGTH) : value]));
  const guarded = Object.create(logger) as Logger;
  for (const level of ['trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const) {
    guarded[level] = (message: string, data?: object): void => logger[level](shorten(message), guard(data));
  }
  guarded.flush = (): void => logger.flush();
  return guarded;
}
