import { readFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';

const FOLDER = join(__dirname, '../../workbench');
const SCRIPTS = ['/workbench/page.js', '/workbench/worker.js'];

function send(response: ServerResponse, type: string, content: string | Buffer): void {
  response.writeHead(200, { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-cache', 'x-content-type-options': 'nosniff' }).end(content);
}

/** Sends the workbench's page. `isServed` tells it that this server answers queries. */
export function sendPage(response: ServerResponse, isServed: boolean): void {
  const page = readFileSync(join(FOLDER, 'index.html'), 'utf8');
  send(response, 'text/html', isServed ? page.replace('<body>', '<body data-served>') : page);
}

/** Sends one of the page's scripts. False if the path is not one of theirs. */
export function sendScript(response: ServerResponse, path: string): boolean {
  if (SCRIPTS.includes(path)) {
    send(response, 'text/javascript', readFileSync(join(FOLDER, '..', path)));
  }
  return SCRIPTS.includes(path);
}
