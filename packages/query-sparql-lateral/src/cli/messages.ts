// Formats the errors and warnings that the programs print.
import { declaredPrefixes, isLocalFile } from '@comunica-lateral/files-lateral';
import stringWidth from 'string-width';
import { adviceFor, diagnose } from '../diagnosis';
import { WarningLogger } from '../WarningLogger';

const MAX_MESSAGE_LINES = 8;
const MAX_LINE_LENGTH = 400;
/** How many characters of a long line are shown on each side of an error. */
const EXCERPT_LENGTH = 60;

/** Cuts long lines and long messages, because a parser's message may quote a whole file. */
function shorten(message: string): string {
  const lines = message.trimEnd().split('\n').map(line => line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line);
  return (lines.length > MAX_MESSAGE_LINES ? [...lines.slice(0, MAX_MESSAGE_LINES - 2), '  …', lines.at(-1)] : lines).join('\n');
}

/** The prefixes that the local files among the addresses declare. If two files declare the same prefix, the first wins. */
export async function prefixesOfFiles(addresses: string[]): Promise<Record<string, string>> {
  const declared = await Promise.all(addresses.filter(isLocalFile).map(declaredPrefixes));
  return declared.reduce((all, each) => ({ ...each, ...all }), {});
}

/** The message that the query program prints for an error. An error in the query's text is shown with its line and a caret. */
export async function describeFailure(error: Error, query: { text: string; file?: string }, addresses: string[]): Promise<string> {
  const diagnosis = diagnose(query.text, error);
  if (!diagnosis) {
    return shorten(error.message);
  }
  const lines = query.text.slice(0, diagnosis.from).split('\n');
  const start = lines.at(-1)!;
  const before = (start.length > EXCERPT_LENGTH ? `…${start.slice(-EXCERPT_LENGTH)}` : start).replaceAll(/\p{Cc}/gu, ' ');
  const after = /^.*/u.exec(query.text.slice(diagnosis.from))![0].replaceAll(/\p{Cc}/gu, ' ');
  const advice = adviceFor(diagnosis, diagnosis.prefix === undefined ? {} : await prefixesOfFiles(addresses));
  return [
    `Error in ${query.file ?? 'the query'}, line ${lines.length}, column ${start.length + 1}: ${advice}`,
    `  ${before}${after.length > EXCERPT_LENGTH ? `${after.slice(0, EXCERPT_LENGTH)}…` : after}`,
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
      write(`Warning: ${shorten(message)}\n`);
    }
  });
}
