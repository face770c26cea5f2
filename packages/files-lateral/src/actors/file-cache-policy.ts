// Tells Comunica when the source that it keeps for a local file is out of date.
import type { IActionDereference } from '@comunica/bus-dereference';
import { KeysInitQuery, KeysQuerySourceIdentify } from '@comunica/context-entries';
import type { IActionContext, ICachePolicy } from '@comunica/types';
import { versionOf } from '../open';

/** An object that all contexts of one query share, and no other query has. */
function queryOf(context: IActionContext): object {
  return context.get(KeysQuerySourceIdentify.sourceIds) ?? context;
}

/**
 * The cache policy for a file that is about to be read. Comunica asks it for each pattern, but the file is looked at only once for a
 * query, so that a query does not see two versions of it. A pipe has no policy, since it cannot be read again.
 */
export function fileCachePolicy(
  { url, context }: IActionDereference,
  haveContextsChanged: () => boolean,
): ICachePolicy<IActionDereference> | undefined {
  const version = versionOf(url);
  const verdicts = new WeakMap([[queryOf(context), true]]);
  const wasLenient = context.get(KeysInitQuery.lenient);
  // A lenient query may have passed over an error in the file, which a strict one must report.
  const isUsable = (later: IActionContext): boolean =>
    versionOf(url) === version && !haveContextsChanged() && (!wasLenient || Boolean(later.get(KeysInitQuery.lenient)));
  const policy: ICachePolicy<IActionDereference> = {
    async satisfiesWithoutRevalidation(action) {
      const query = queryOf(action.context);
      return verdicts.get(query) ?? verdicts.set(query, isUsable(action.context)).get(query)!;
    },
    // The other members are for HTTP caches, which Comunica does not use for a file.
    storable: () => true,
    timeToLive: () => 0,
    responseHeaders: () => new Headers(),
    revalidationHeaders: async () => new Headers(),
    revalidatedPolicy: async () => ({ policy, modified: versionOf(url) !== version, matches: true }),
  };
  return version === undefined ? undefined : policy;
}
