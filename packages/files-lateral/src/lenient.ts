// Reads Comunica's setting `lenient` from a context of either version. This file also runs in browsers.
import type { Context } from './access';

export function hasLenient(context: Context): boolean {
  return Boolean(context.toJS()['@comunica/actor-init-query:lenient']);
}
