// Decides which host names the HTTP program answers to, and which web pages may use it. Any page that the user opens can send requests to
// loopback, and through a domain of its own that resolves to loopback it could also read the responses.
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { HttpError } from './HttpError';

export interface OriginOptions {
  /** `--host` */
  host: string;
  /** `--allowedHost` */
  allowedHosts: string[];
  /** `--cors` */
  cors: string[];
}

/** A host with an optional port, as a URL. It is `undefined` if the text has any other part. */
function parseHost(host: string): URL | undefined {
  return /^[^/\\@?#*\s]+$/u.test(host) && URL.canParse(`http://${host}`) ? new URL(`http://${host}`) : undefined;
}

function isLoopback(name: string): boolean {
  return /^(?:(?:.+\.)?localhost|127\.\d+\.\d+\.\d+|\[?::1\]?)$/u.test(name);
}

function originOf(text: string): string {
  const origin = URL.canParse(text) && !text.includes('*') ? new URL(text).origin : 'null';
  if (origin === 'null') {
    throw new Error(`--cors takes an origin, such as https://example.org, or *. It cannot take ${text}.`);
  }
  return origin;
}

function namedHost(text: string): URL {
  const url = parseHost(text);
  if (!url) {
    throw new Error(`--allowedHost takes a host name, such as data.example.org, or *. It cannot take ${text}.`);
  }
  return url;
}

export class OriginPolicy {
  private readonly named: URL[];
  private readonly origins: string[];

  /** Throws if a flag has a value of the wrong form. */
  public constructor(private readonly options: OriginOptions) {
    this.named = options.allowedHosts.filter(each => each !== '*').map(namedHost);
    this.origins = options.cors.filter(each => each !== '*').map(originOf);
  }

  /** The CORS headers for the response to a request. Throws with status 403 if the request is for another host, or from another site. */
  public admit({ headers: { host, origin } }: IncomingMessage): Record<string, string> {
    // A request without a host is in HTTP/1.0, which no browser speaks.
    if (host !== undefined && !this.isOwnHost(parseHost(host)?.hostname)) {
      throw new HttpError(403, `This server does not answer to the host name ${host}. Its flag --allowedHost adds a name.`);
    }
    if (this.options.cors.includes('*')) {
      return { 'access-control-allow-origin': '*' };
    }
    const vary: Record<string, string> = this.origins.length > 0 ? { vary: 'Origin' } : {};
    if (origin !== undefined && this.origins.includes(origin)) {
      return { 'access-control-allow-origin': origin, ...vary };
    }
    if (origin !== undefined && !this.isOwnOrigin(origin, host)) {
      throw new HttpError(403, `A page from ${origin} may not use this server. Its flag --cors allows an origin.`);
    }
    return vary;
  }

  /** No page can make an IP address lead elsewhere, so a server that others can reach takes any. */
  private isOwnHost(name: string | undefined): boolean {
    const { host, allowedHosts } = this.options;
    if (name === undefined) {
      return false;
    }
    return isLoopback(name) || allowedHosts.includes('*') || this.named.some(each => each.hostname === name) ||
      (!isLoopback(host) && (isIP(name.replaceAll(/[[\]]/gu, '')) > 0 || [host, hostname()].some(each => each.toLowerCase() === name)));
  }

  /** A proxy may have replaced the request's host by its own address for this server. */
  private isOwnOrigin(origin: string, host: string | undefined): boolean {
    const page = URL.canParse(origin) ? new URL(origin).host : undefined;
    return page !== undefined && [parseHost(host ?? ''), ...this.named].some(each => each?.host === page);
  }
}
