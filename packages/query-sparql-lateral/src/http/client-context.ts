// Applies a client's own context, which `--contextOverride` allows, as far as it cannot widen what the server does.
import { KeysInitQuery } from '@comunica/context-entries';
import { addressOf, sourcesIn } from '../cli/arguments';
import { NotPermittedError } from '../permissions';
import type { Reach } from './reach';

type Context = Record<string, unknown>;

const SOURCES = ['sources', KeysInitQuery.querySourcesUnidentified.name];
/** The entries, by the ends of their names, that would have the server ask another address or send another text than the parsed one. */
const RESERVED = new Set([
  'destination', 'explain', 'query', 'queryString', 'querySources', 'serviceSources', 'serviceAllowFileTargets', 'traverse', 'datetime',
  'recoverBrokenLinks', 'recover-broken-links', 'httpProxyHandler', 'fetch',
]);

/** The operator's context under a client's own. Throws a `NotPermittedError` if that names a source or an entry that it may not. */
export function overridden(context: Context, own: Context, reach: Reach): Context {
  const reserved = Object.keys(own).find(name => RESERVED.has(name.split(':').at(-1)!));
  if (reserved !== undefined) {
    throw new NotPermittedError(`A request's context may not set ${reserved}.`);
  }
  // The engine keeps a source's context for later queries, so a client can only choose sources and their types.
  const chosen = sourcesIn(own).map((source) => {
    const address = addressOf(source);
    const refusal = address === undefined ? 'A source in a request\'s context must be an address.' : reach.refusalFor(address, address);
    if (refusal) {
      throw new NotPermittedError(refusal);
    }
    return sourcesIn(context).find(each => addressOf(each) === address) ?? { type: (source as { type?: unknown }).type, value: address };
  });
  const sources = SOURCES.some(name => name in own) ? chosen : sourcesIn(context);
  // Comunica reads the sources under either name.
  return { ...context, ...own, ...Object.fromEntries(SOURCES.map(name => [name, sources])) };
}
