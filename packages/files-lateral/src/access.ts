import { statSync } from 'node:fs';
import { flatten, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { isStandardInput, pathOf } from './open';

/** The context entry in which the HTTP program notes what its operator allowed. No request can add to that. */
export const SERVED = '@comunica-lateral/config-lateral:served';

/** The context of either version of Comunica, which finds an entry by the name of its key. */
export interface Context {
  toJS: () => Record<string, unknown>;
}

type Entries = Record<string, unknown>;

function urlsOf(source: unknown): unknown[] {
  return typeof source === 'object' && source && 'value' in source ? [source.value].flat() : [source];
}

function isLoaded(url: string, entries: Entries): boolean {
  const query = entries['@comunica/actor-init-query:query'] as Operation | undefined;
  return query !== undefined && flatten(query).some(each => each.type === 'load' && urlsOf(each.source).includes(url));
}

function mayRead(url: string, entries: Entries): boolean {
  const served = entries[SERVED] as { sources: unknown[]; services: boolean } | undefined;
  if (served) {
    return served.sources.flatMap(urlsOf).includes(url) || (served.services && !isLoaded(url, entries));
  }
  const identified = entries['@comunica/bus-query-operation:querySources'] as { source: { referenceValue: unknown } }[] | undefined;
  const named = entries['@comunica/actor-init-query:querySourcesUnidentified'] as unknown[] | undefined;
  // Comunica 4 does not know the SERVICE option, and leaves it under its short name.
  return Boolean(entries['@comunica/actor-init-query:serviceAllowFileTargets'] ?? entries.serviceAllowFileTargets) ||
    (identified ?? []).some(({ source }) => source.referenceValue === url) ||
    (named ?? []).flatMap(urlsOf).includes(url) ||
    isLoaded(url, entries);
}

export function isLocalFile(url: string): boolean {
  return !/^(?!file:)[a-z][a-z\d+.-]+:\/\//iu.test(url);
}

/** Why a query cannot read a local file, if it cannot. It is only looked at once it is allowed. */
export function refuseFile(url: string, context: Context): Error | undefined {
  if (!mayRead(url, context.toJS())) {
    return new Error(`${url} is a local file and not one of the sources. SERVICE may only read it with ` +
      'serviceAllowFileTargets, and LOAD never over HTTP.');
  }
  return refuseMissing(url);
}

export function refuseMissing(url: string): Error | undefined {
  const stats = isStandardInput(url) || statSync(pathOf(url), { throwIfNoEntry: false });
  return stats === true || (stats && !stats.isDirectory()) ? undefined : new Error(`The file ${url} ${stats ? 'is a folder' : 'does not exist'}.`);
}
