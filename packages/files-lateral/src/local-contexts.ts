// Reads the JSON-LD contexts that lie beside a local file.
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decodeWhole } from './decode';
import { pathOf, versionOf } from './open';

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** The files in the folder of a document or below it. A symbolic link that leads out of that folder is not followed. */
export class LocalContexts {
  /** The version of each file that has been read. */
  private readonly versions = new Map<string, string | undefined>();

  /**
   * @param url The `file://` URL of the document, or `undefined` for standard input.
   * @param baseIri The address that the document's relative IRIs are resolved against, if the user has set one.
   */
  public constructor(private readonly url: string | undefined, private readonly baseIri: string | undefined) {}

  public get haveChanged(): boolean {
    return [...this.versions].some(([path, version]) => versionOf(path) !== version);
  }

  /** The text of a file, or `undefined` if the address is that of no local file. */
  public read(address: string): string | undefined {
    const isFile = /^file:/iu.test(address);
    if (this.url === undefined) {
      if (isFile) {
        throw new Error('Standard input has no folder');
      }
      return undefined;
    }
    const folder = dirname(pathOf(this.url));
    const path = isFile ? fileURLToPath(address) : this.pathUnderBase(address);
    if (path === undefined) {
      return undefined;
    }
    // The place is checked before the existence, so that a document cannot find out whether a forbidden file exists.
    if (!isWithin(folder, path) || (existsSync(path) && !isWithin(realpathSync(folder), realpathSync(path)))) {
      throw new Error('It is not in the folder of the file or below it');
    }
    this.versions.set(path, versionOf(path));
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
      throw new Error('There is no such file');
    }
    return decodeWhole(readFileSync(path));
  }

  /** With a base IRI, a relative address has become one on the web. It still means the file beside the document, if there is one. */
  private pathUnderBase(address: string): string | undefined {
    const start = this.baseIri?.replace(/[^/]*$/u, '');
    const path = start && address.startsWith(start) ? fileURLToPath(new URL(`./${address.slice(start.length)}`, this.url)) : undefined;
    return path && statSync(path, { throwIfNoEntry: false })?.isFile() ? path : undefined;
  }
}
