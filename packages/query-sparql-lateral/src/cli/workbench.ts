// Serves the files of the workbench, the query page that the build bundles into this package.
import { readFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';

/** What the page is told about the program's sources. */
export interface ServedSources {
  names: string[];
  /** Whether all sources are local files, so that the page may count their triples without loading someone's server. */
  isLocal: boolean;
  /** Whether the program was started with `--unionDefaultGraph`. */
  isUnion: boolean;
  prefixes: Record<string, string>;
}

const FOLDER = join(__dirname, '../../workbench');
const SCRIPTS = ['/workbench/page.js', '/workbench/worker.js'];

function send(response: ServerResponse, type: string, content: string | Buffer): void {
  const headers = { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-cache', 'x-content-type-options': 'nosniff' };
  response.writeHead(200, headers).end(content);
}

/** Sends the workbench's page. `served` is given if this server also answers queries. */
export function sendPage(response: ServerResponse, served?: ServedSources): void {
  const page = readFileSync(join(FOLDER, 'index.html'), 'utf8');
  const attribute = served && JSON.stringify(served).replaceAll(/[&"<]/gu, each => `&#${each.codePointAt(0)!};`);
  send(response, 'text/html', attribute ? page.replace('<body>', () => `<body data-served="${attribute}">`) : page);
}

/** Sends one of the page's scripts. Returns false, and sends no response, if the path is not that of a script. */
export function sendScript(response: ServerResponse, path: string): boolean {
  if (SCRIPTS.includes(path)) {
    send(response, 'text/javascript', readFileSync(join(FOLDER, '..', path)));
  }
  return SCRIPTS.includes(path);
}
