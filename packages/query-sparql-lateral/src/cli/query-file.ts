import { readFileSync } from 'node:fs';

/** Without a byte-order mark, the zero bytes of a query's first characters tell. */
function guessEncoding([a, b, c, d]: Buffer): string {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) {
    return 'utf-32';
  }
  if ((a === 0xFF && b === 0xFE) || b === 0) {
    return 'utf-16le';
  }
  return (a === 0xFE && b === 0xFF) || a === 0 ? 'utf-16be' : 'utf-8';
}

/** Reads UTF-8 and UTF-16. A legacy encoding is refused: a wrong guess would silently change the query's strings. */
export function readQueryFile(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error: unknown) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Error(`The query file ${path} ${code === 'ENOENT' ? 'does not exist.' : `cannot be read: ${message}`}`, { cause: error });
  }
  if (bytes.length === 0) {
    throw new Error(`The query file ${path} is empty.`);
  }
  const encoding = guessEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const found = encoding === 'utf-8' ? 'not UTF-8, but probably in a legacy encoding such as Windows-1252 (Latin-1)' :
      encoding === 'utf-32' ? 'in UTF-32' : 'broken UTF-16';
    throw new Error(`The query file ${path} is ${found}. Save it as UTF-8.`);
  }
}
