// Decides which local files a query may read.
import { statSync } from 'node:fs';
import { type Operation, targetsOf } from '@comunica-lateral/algebra-lateral/internal';
import { FileError } from './errors';
import { isStandardInput, pathOf } from './open';

/** The action context of either version of Comunica. `toJS` gives its entries by the names of their keys. */
export interface Context {
  toJS: () => Record<string, unknown>;
}

type Entries = Record<string, unknown>;

function urlsOf(source: unknown): unknown[] {
  return typeof source === 'object' && source && 'value' in source ? [source.value].flat() : [source];
}

/** Whether the request has a `LOAD <url>`. */
function isLoadSource(url: string, entries: Entries): boolean {
  const query = entries['@comunica/actor-init-query:query'] as Operation | undefined;
  return query !== undefined && targetsOf(query).some(({ clause, name }) => clause === 'LOAD' && name.value === url);
}

/** A file may be read if it is one of the sources, if the request LOADs it, or if `serviceAllowFileTargets` is on. */
function mayRead(url: string, entries: Entries): boolean {
  const identified = entries['@comunica/bus-query-operation:querySources'] as { source: { referenceValue: unknown } }[] | undefined;
  const named = entries['@comunica/actor-init-query:querySourcesUnidentified'] as unknown[] | undefined;
  // Comunica 4 does not know the SERVICE option, and leaves it under its short name.
  return Boolean(entries['@comunica/actor-init-query:serviceAllowFileTargets'] ?? entries.serviceAllowFileTargets) ||
    (identified ?? []).some(({ source }) => source.referenceValue === url) ||
    (named ?? []).flatMap(urlsOf).includes(url) ||
    isLoadSource(url, entries);
}

/** Whether an address is a path or a `file://` URL, and not a URL of another scheme. */
export function isLocalFile(url: string): boolean {
  return !/^(?!file:)[a-z][a-z\d+.-]+:\/\//iu.test(url);
}

/**
 * The error for a local file that the query may not read or that is missing, and otherwise `undefined`. Permission is checked first, so
 * that a query cannot find out whether a forbidden file exists.
 */
export function refusalToRead(url: string, context: Context): Error | undefined {
  if (!mayRead(url, context.toJS())) {
    return new FileError(`${url} is a local file and not one of the sources. SERVICE may only read it with serviceAllowFileTargets.`);
  }
  return missingFileError(url);
}

/** The error for a file that does not exist or is a folder, and otherwise `undefined`. */
export function missingFileError(url: string): Error | undefined {
  if (isStandardInput(url)) {
    return undefined;
  }
  const stats = statSync(pathOf(url), { throwIfNoEntry: false });
  return stats && !stats.isDirectory() ? undefined : new FileError(`The file ${url} ${stats ? 'is a folder' : 'does not exist'}.`);
}
