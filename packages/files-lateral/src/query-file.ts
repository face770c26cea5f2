import { readFileSync } from 'node:fs';
import { isStandardInput } from './open';
import { STRING_IRI_OR_COMMENT } from './query-text';
import { Decoder } from './text';

/** SPARQL ends a comment at a lone carriage return, but the parsers do not. In a long string it stays what it is. */
export function withLineFeeds(query: string): string {
  return query.replaceAll(new RegExp(`${STRING_IRI_OR_COMMENT.source}|\\r(?!\\n)`, 'gu'), part => part === '\r' ? '\n' : part);
}

export function readQueryFile(path: string): string {
  try {
    const decoder = new Decoder();
    const text = decoder.decode(readFileSync(isStandardInput(path) ? 0 : path)) + decoder.decode();
    if (text.trim()) {
      return text;
    }
  } catch (error: unknown) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Error(`The query file ${path} ${code === 'ENOENT' ? 'does not exist.' : `cannot be read. ${message}`}`, { cause: error });
  }
  throw new Error(`The query file ${path} is empty.`);
}
