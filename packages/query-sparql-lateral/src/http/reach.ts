// Says what a client of the HTTP program may make it fetch: its sources, and the addresses that `--service` lists.
import type { Target } from '@comunica-lateral/algebra-lateral/internal';
import { isBuiltIn } from '@comunica-lateral/endpoints-lateral/lib/source/built-in-services';
import { isLocalFile } from '@comunica-lateral/files-lateral/lib/access';

export interface ReachOptions {
  /** The addresses and paths of the sources. */
  sources: string[];
  /** `--service` */
  services: string[];
  /** `--serviceAllowFileTargets` */
  allowsFiles: boolean;
}

function normalized(address: string): string {
  return URL.canParse(address) ? new URL(address).href : address;
}

/** Whether an entry of `--service` covers an address. One that ends in a slash covers all below it, and any other only itself. */
function covers(entry: string, address: string): boolean {
  // Some servers decode an escaped slash, and would then leave the folder by `..%2F`.
  return entry === address || (entry.endsWith('/') && address.startsWith(entry) && !/\.\.(?:%2f|%5c|;)/iu.test(address.replaceAll(/%2e/giu, '.')));
}

export class Reach {
  private readonly services: string[];

  /** Throws if an entry of `--service` is no address. */
  public constructor(private readonly options: ReachOptions) {
    // A host with a port, such as `example.org:8890/sparql`, would parse as a URL whose scheme is the host.
    const wrong = options.services.find(each => each !== '*' && (!URL.canParse(each) || /^file:|^[^:/]+:\d+(?:\/|$)|\*/iu.test(each)));
    if (wrong !== undefined) {
      throw new Error(`--service takes an address, such as https://example.org/sparql, or *. It cannot take ${wrong}.`);
    }
    this.services = options.services.map(normalized);
  }

  public isSource(address: string): boolean {
    return this.options.sources.some(source => normalized(source) === normalized(address));
  }

  /** Why an address may not be fetched, or `undefined` if it may. `what` names it in the message. */
  public refusalFor(address: string, what: string): string | undefined {
    const isListed = this.services.some(entry => entry === '*' ? !isLocalFile(address) : covers(entry, normalized(address)));
    if (isListed || this.isSource(address)) {
      return undefined;
    }
    return /^(?:file:|(?![a-z][\w+.-]+:))/iu.test(address) ?
      `${what} is a local file, and not one of this server's sources.` :
      `${what} is neither a source of this server nor an address that its flag --service lists.`;
  }

  public readonly refusalToFetch = ({ clause, name: { termType, value } }: Target): string | undefined => {
    const { sources, allowsFiles } = this.options;
    if (termType === 'Variable') {
      return this.services.includes('*') ? undefined : `SERVICE ?${value} could ask any address, so it needs this server's flag --service '*'.`;
    }
    // The IRI of a service such as wikibase:label is only a name, by which a source knows it.
    const isNameAtSource = /^https?:/u.test(value) && isBuiltIn(value) && !sources.every(isLocalFile);
    return clause === 'SERVICE' && (isNameAtSource || (allowsFiles && /^file:/iu.test(value))) ?
      undefined :
      this.refusalFor(value, `${clause} <${value}>`);
  };
}
