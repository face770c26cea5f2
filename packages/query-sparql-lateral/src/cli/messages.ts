import { declaredPrefixes, isLocalFile } from '@comunica-lateral/files-lateral';
import stringWidth from 'string-width';
import { adviceFor, diagnose } from '../diagnosis';
import { WarningLogger } from '../WarningLogger';

const MAX_MESSAGE_LINES = 8;
const MAX_LINE_LENGTH = 400;
/** How much of a long line is shown on each side of a fault. */
const CONTEXT = 60;

/** A parser may quote a whole file. */
function shorten(message: string): string {
  const lines = message.trimEnd().split('\n').map(line => line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line);
  return (lines.length > MAX_MESSAGE_LINES ? [...lines.slice(0, MAX_MESSAGE_LINES - 2), '  …', lines.at(-1)] : lines).join('\n');
}

export async function prefixesOfFiles(addresses: string[]): Promise<Record<string, string>> {
  const declared = await Promise.all(addresses.filter(isLocalFile).map(declaredPrefixes));
  return declared.reduce((all, each) => ({ ...each, ...all }), {});
}

/** An error as the query program words it. One in the query's text gets its line, with a caret. */
export async function describeFailure(error: Error, query: { text: string; file?: string }, addresses: string[]): Promise<string> {
  const diagnosis = diagnose(query.text, error);
  if (!diagnosis) {
    return shorten(error.message);
  }
  const lines = query.text.slice(0, diagnosis.from).split('\n');
  const start = lines.at(-1)!;
  const before = (start.length > CONTEXT ? `…${start.slice(-CONTEXT)}` : start).replaceAll(/\p{Cc}/gu, ' ');
  const after = /^.*/u.exec(query.text.slice(diagnosis.from))![0].replaceAll(/\p{Cc}/gu, ' ');
  return [
    `Error in ${query.file ?? 'the query'}, line ${lines.length}, column ${start.length + 1}: ${
      adviceFor(diagnosis, diagnosis.prefix === undefined ? {} : await prefixesOfFiles(addresses))}`,
    `  ${before}${after.length > CONTEXT ? `${after.slice(0, CONTEXT)}…` : after}`,
    `  ${' '.repeat(stringWidth(before))}^`,
  ].join('\n');
}

/** Writes each warning once, without a time, a colour or an actor's name. */
export function plainLogger(write: (line: string) => void): WarningLogger {
  const seen = new Set<string>();
  return new WarningLogger((message) => {
    // Comunica warns of a bad file before it fails for it.
    const file = /^Metadata extraction for (.*?) failed: /u.exec(message)?.[1];
    if (!(file && isLocalFile(file)) && seen.size < seen.add(message).size) {
      write(`Warning: ${shorten(message)}\n`);
    }
  });
}
