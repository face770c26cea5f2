// Keeps the private parts of the sources' addresses out of what a client reads: the folder of a file, and the path and key of a URL.
import { basename, dirname, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isLocalFile } from '@comunica-lateral/files-lateral/lib/access';

/** A shorter value of a parameter is only hidden beside its name, since it may well be a word of the message. */
const MIN_KEY_LENGTH = 6;
/** The protocol's parameters name graphs, which a client can see anyway. */
const PUBLIC_PARAMETER = /-graph-uri$/u;
/** What a server has said after the status of its error, in our messages and in Comunica's. It may quote the request in any form. */
const SERVER_TEXT = /(?<=\bHTTP (?:status )?\d{3}\)?):[^]*/u;
const HIDDEN = '…';

type Replacement = [secret: string, shown: string];

function shownAs(shown: string, secrets: string[]): Replacement[] {
  return secrets.map(secret => [secret, shown]);
}

/** What a client is told of a source: the name of a file, or the host of a URL. */
export function publicNameOf(address: string): string {
  return isLocalFile(address) || !URL.canParse(address) ? basename(address) : new URL(address).host;
}

/** Each private text of an address, with what stands in its place. */
function secretsOf(address: string): Replacement[] {
  const name = publicNameOf(address);
  if (isLocalFile(address) || !URL.canParse(address)) {
    const path = address.startsWith('file://') ? fileURLToPath(address) : resolve(address);
    const folders = dirname(path) === dirname(dirname(path)) ? [] : [`${pathToFileURL(dirname(path)).href}/`, dirname(path) + sep];
    return [...shownAs(name, [pathToFileURL(path).href, path, address]), ...shownAs('', folders)];
  }
  const url = new URL(address);
  const pairs = url.search.slice(1).split('&').filter(pair => pair && !PUBLIC_PARAMETER.test(pair.split('=')[0]));
  const values = [...pairs.map(pair => pair.replace(/^[^=]*=/u, '')), ...new URLSearchParams(pairs.join('&')).values()];
  const keys = [...pairs.filter(pair => pair.includes('=')), ...values.filter(value => value.length >= MIN_KEY_LENGTH), url.password];
  const addresses = [address, url.href, ...url.pathname === '/' ? [] : [url.origin + url.pathname]];
  return [...shownAs(name, addresses), ...shownAs(HIDDEN, keys.filter(Boolean))];
}

/** Gives a function that removes all private parts of some addresses from a text. */
export function redactor(addresses: string[]): (text: string) => string {
  const longestFirst = addresses.flatMap(secretsOf).sort(([a], [b]) => b.length - a.length);
  const secrets = new Map(longestFirst.filter(([secret, shown]) => secret !== shown));
  const pattern = new RegExp([...secrets.keys()].map(secret => secret.replaceAll(/[\\^$.*+?()[\]{}|/]/gu, '\\$&')).join('|') || '(?!)', 'gu');
  const hasKeys = [...secrets.values()].includes(HIDDEN);
  return (text) => {
    const own = hasKeys ? text.replace(SERVER_TEXT, '. The server\'s log has the rest.') : text;
    return own.replaceAll(pattern, secret => secrets.get(secret)!);
  };
}
