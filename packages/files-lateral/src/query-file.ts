// Reads the text of a query from a file or from standard input.
import { readFileSync } from 'node:fs';
import { decodeWhole } from './decode';
import { isStandardInput } from './open';
import { STRING_IRI_OR_COMMENT } from './query-text';

const NON_CODE_OR_LONE_RETURN = new RegExp(`${STRING_IRI_OR_COMMENT.source}|\\r(?!\\n)`, 'gu');

/**
 * Replaces each lone carriage return with a line feed, except in a long string. SPARQL ends a comment at a lone carriage return, but the
 * parsers do not.
 */
export function withLineFeeds(query: string): string {
  return query.replaceAll(NON_CODE_OR_LONE_RETURN, part => part === '\r' ? '\n' : part);
}

export function readQueryFile(path: string): string {
  try {
    const text = decodeWhole(readFileSync(isStandardInput(path) ? 0 : path));
    if (text.trim()) {
      return text;
    }
  } catch (error: unknown) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Error(`The query file ${path} ${code === 'ENOENT' ? 'does not exist.' : `cannot be read. ${message}`}`, { cause: error });
  }
  throw new Error(`The query file ${path} is empty.`);
}
