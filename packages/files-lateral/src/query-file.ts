import { readFileSync } from 'node:fs';
import { Decoder } from './text';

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
  const decoder = new Decoder(`The query file ${path}`);
  return decoder.decode(bytes) + decoder.decode();
}
