import { createReadStream, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Chunks } from './chunks';
import { type Document, readDocument } from './document';
import { prefixesIn } from './format';
import { Meter } from './meter';
import { unpack } from './unpack';

export interface FileOptions {
  lateralFileFormat?: unknown;
  lateralMaxUnpacked?: unknown;
  /** Is told how many of the file's bytes have been read. A pipe has no size. */
  onProgress?: (read: number, size: number | undefined) => void;
}

export function isStandardInput(url: string): boolean {
  return url === '-' || url === '/dev/stdin';
}

export function pathOf(url: string): string {
  return url.startsWith('file://') ? fileURLToPath(url) : url;
}

/** Opens a local file, a pipe or standard input. */
export async function openDocument(url: string, { lateralFileFormat, lateralMaxUnpacked, onProgress }: FileOptions): Promise<Document> {
  const meter = new Meter(lateralMaxUnpacked);
  const path = pathOf(url);
  const stats = isStandardInput(url) ? undefined : statSync(path);
  const size = stats?.isFile() ? stats.size : undefined;
  async function* counted(): Chunks {
    for await (const chunk of (stats ? createReadStream(path) : process.stdin) as Chunks) {
      meter.packed += chunk.length;
      onProgress?.(meter.packed, size);
      yield chunk;
    }
  }
  const { name, chunks } = await unpack({ name: path, chunks: counted(), path: size === undefined ? undefined : path }, meter);
  return readDocument(name, chunks, lateralFileFormat);
}

/** The prefixes that a file declares. A pipe has none, as it can only be read once, and nor has a file that cannot be read. */
export async function declaredPrefixes(url: string): Promise<Record<string, string>> {
  try {
    return isStandardInput(url) || !statSync(pathOf(url)).isFile() ? {} : prefixesIn((await openDocument(url, {})).head);
  } catch {
    return {};
  }
}
