// Keeps the operator's login for the sources, in a query that also asks other addresses. Comunica sends `httpAuth` wherever a query leads,
// and a login in a source's own context is left out of some requests to that source.
import { KeysHttp, KeysHttpProxy } from '@comunica/context-entries';
import type { IProxyHandler } from '@comunica/types';

type Context = Record<string, unknown>;

const LOGIN = ['httpAuth', KeysHttp.auth.name];

/**
 * A context whose login only goes to some addresses, and to others of their origin, such as their further pages.
 * @param own The addresses that the login is for.
 * @param others The other addresses that the query names, or the names of variables. One at the same origin leaves only the `own` paths.
 */
export function withLoginOnlyFor(context: Context, own: string[], others: string[]): Context {
  const login = LOGIN.map(name => context[name]).find(Boolean);
  if (!login || others.length === 0) {
    return context;
  }
  const urls = own.filter(address => URL.canParse(address)).map(address => new URL(address));
  const isShared = (origin: string): boolean => others.some(address => !URL.canParse(address) || new URL(address).origin === origin);
  const handler: IProxyHandler = {
    async getProxy({ input, init }) {
      const { origin, pathname } = new URL(typeof input === 'string' ? input : input.url);
      if (!urls.some(url => url.origin === origin && (url.pathname === pathname || !isShared(origin)))) {
        // For any other address there is no proxy, which Comunica accepts although its type does not say so.
        return undefined as never;
      }
      const headers = new Headers(init?.headers);
      headers.set('authorization', `Basic ${Buffer.from(String(login)).toString('base64')}`);
      return { input, init: { ...init, headers } };
    },
  };
  const entries = Object.entries(context).filter(([name]) => !LOGIN.includes(name));
  return { ...Object.fromEntries(entries), [KeysHttpProxy.httpProxyHandler.name]: handler };
}
