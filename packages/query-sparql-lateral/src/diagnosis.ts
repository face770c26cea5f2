import { STRING_IRI_OR_COMMENT } from '@comunica-lateral/files-lateral/lib/query-text';
import { distance } from 'fastest-levenshtein';
import { FUNCTIONS, KEYWORDS } from './keywords';

/** What is wrong with a stretch of a query's text. */
export interface Diagnosis {
  from: number;
  to: number;
  cause: string;
  /** The prefix that is not declared, if that is the cause. */
  prefix?: string;
}

const NAME = /[\p{L}\p{N}_]/u;

/** The text with spaces for all that is not code. */
export function codeOf(text: string): string {
  return text.replaceAll(STRING_IRI_OR_COMMENT, part => ' '.repeat(part.length));
}

/** The word that differs least from a given one, if any is near. */
export function nearest(word: string, words: string[]): string | undefined {
  const far = (other: string): number => distance(word.toLowerCase(), other.toLowerCase());
  const best = words.reduce((least, other) => far(other) < far(least) ? other : least);
  return far(best) <= Math.max(2, word.length / 3) && far(best) < word.length - 1 ? best : undefined;
}

function offsetOf(text: string, line: number, column: number): number {
  return text.split('\n').slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, column - 1);
}

function tokenAt(text: string, from: number): { from: number; to: number } {
  return { from, to: from + (/^(?:[?$]?[\p{L}\p{N}_:-]+|[^])/u.exec(text.slice(from))?.[0].length ?? 0) };
}

/** The lexer gives up within a word, after it has taken the keywords that the word starts with. */
function unknownToken(text: string, offset: number): Diagnosis {
  let from = offset;
  while (from > 0 && NAME.test(text[offset]) && NAME.test(text[from - 1])) {
    from--;
  }
  const place = tokenAt(text, from);
  const word = text.slice(from, place.to);
  const meant = NAME.test(word) && nearest(word, [...KEYWORDS, ...FUNCTIONS]);
  const cause = /["']/u.test(word) ? 'This string is not closed, or has a bad escape.' : `${JSON.stringify(word)} is not SPARQL.`;
  return { ...place, cause: meant ? `${cause} Did you mean ${meant}?` : cause };
}

function unexpected(text: string, offset: number | undefined, message: string): Diagnosis {
  const wanted = /Expecting (?:token of type )?--> (\S+) <--/u.exec(message)?.[1];
  const expected = wanted ? ` Expected ${wanted}.` : '';
  const end = text.trimEnd().length;
  const place = offset === undefined ? { from: end, to: end } : tokenAt(text, offset);
  return { ...place, cause: `${offset === undefined ? 'The query ends too early.' : `${text.slice(place.from, place.to)} cannot stand here.`}${expected}` };
}

/** Places and words an error of either parser, which only give a message. Nothing for other errors. */
export function diagnose(text: string, { message }: Error): Diagnosis | undefined {
  const position = / at line (\d+), column (\d+)/u.exec(message);
  const placed = position ? offsetOf(text, Number(position[1]), Number(position[2])) : undefined;
  if (message.startsWith('unexpected character: ')) {
    return unknownToken(text, placed ?? Number(/at offset: (\d+)/u.exec(message)?.[1]));
  }
  if (message.startsWith('Parse error')) {
    const caret = /^Parse error on line (\d+)\n[^\n]*\n(-*)\^/u.exec(message);
    return unexpected(text, caret ? offsetOf(text, Number(caret[1]), caret[2].length + 1) : undefined, message);
  }
  const prefix = /^Unknown prefix: (\S*)$/u.exec(message)?.[1];
  if (prefix !== undefined) {
    const use = [...codeOf(text).matchAll(/(?<![\p{L}\p{N}_?$:-])(\p{L}[\p{L}\p{N}_.-]*)?:/gu)].find(([, name = '']) => name === prefix);
    return { ...tokenAt(text, use?.index ?? 0), cause: `The prefix ${prefix}: is not declared.`, prefix };
  }
  return placed !== undefined && message.includes(' assigns ') ? { ...tokenAt(text, placed), cause: message.replace(position![0], '') } : undefined;
}

/** The cause, with the line to add if the data declares a missing prefix. */
export function adviceFor({ cause, prefix }: Diagnosis, declared: Record<string, string>): string {
  return prefix !== undefined && Object.hasOwn(declared, prefix) ? `${cause} Add this line, as in the data: PREFIX ${prefix}: <${declared[prefix]}>` : cause;
}
