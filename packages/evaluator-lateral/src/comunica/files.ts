import { flatten, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { type Context, isAllowed, KEYS, type SourceWrapper } from './engine';

/** Set by the HTTP program, to what its operator allowed. No request can add to that. */
const SERVED = { name: '@comunica-lateral/config-lateral:served' };

function urlsOf(source: unknown): unknown[] {
  return typeof source === 'object' && source && 'value' in source ? [source.value].flat() : [source];
}

function isLoaded(url: string, context: Context): boolean {
  const query = context.get<Operation>(KEYS.query);
  return query !== undefined && flatten(query).some(each => each.type === 'load' && urlsOf(each.source).includes(url));
}

function mayRead(url: string, context: Context): boolean {
  const served = context.get<{ sources: unknown[]; services: boolean }>(SERVED);
  if (served) {
    return served.sources.flatMap(urlsOf).includes(url) || (served.services && !isLoaded(url, context));
  }
  return isAllowed(context, 'serviceAllowFileTargets') ||
    (context.get<SourceWrapper[]>(KEYS.querySources) ?? []).some(({ source }) => source.referenceValue === url) ||
    (context.get<unknown[]>(KEYS.querySourcesUnidentified) ?? []).flatMap(urlsOf).includes(url) ||
    isLoaded(url, context);
}

export function isLocalFile(url: string): boolean {
  return !/^(?!file:)[a-z][a-z\d+.-]+:\/\//iu.test(url);
}

/** Why a query cannot read a local file, if it cannot. It is only looked at once it is allowed. */
export function refuseFile(
  url: string,
  context: Context,
  stat: (path: string | URL) => { isDirectory: () => boolean } | undefined,
): Error | undefined {
  if (!mayRead(url, context)) {
    return new Error(`${url} is a local file and not one of the sources. SERVICE may only read it with ` +
      'serviceAllowFileTargets, and LOAD never over HTTP.');
  }
  const stats = stat(url.startsWith('file://') ? new URL(url) : url);
  return stats && !stats.isDirectory() ? undefined : new Error(`The file ${url} ${stats ? 'is a folder' : 'does not exist'}.`);
}
