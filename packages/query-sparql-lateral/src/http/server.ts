// The HTTP program's server: it routes and checks each request, and hands the query to the pool. It never runs a query itself.
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { printableStart } from '@comunica-lateral/results-lateral/lib/printable';
import { HttpServiceSparqlEndpoint } from '@comunica/actor-init-query';
import { shorten } from '../cli/messages';
import { sendPage, sendScript, type ServedSources } from '../cli/workbench';
import { Delivery } from './Delivery';
import { HttpError } from './HttpError';
import type { Pool } from './Pool';
import type { Task } from './messages';
import type { OriginPolicy } from './origins';
import { readTask, sizeError } from './request';

const MAX_LOGGED_LENGTH = 300;
const METHODS = HttpServiceSparqlEndpoint.ALLOWED_METHODS.split(', ');
const WORKBENCH_ACTIONS = new Map<string, Task['action']>([['/workbench/query', 'answer'], ['/workbench/plan', 'plan']]);

export interface ServerOptions {
  /** Gives the pool, which is only started once the server listens. */
  pool: () => Pool;
  maxBodySize: number;
  allowsUpdates: boolean;
  origins: OriginPolicy;
  /** What the workbench shows about the sources. */
  served: ServedSources;
  log: (line: string) => void;
}

function sendJson(response: ServerResponse, status: number, body: object, headers: Record<string, string> = {}): void {
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
}

/** Responds to a request that needs no engine, and otherwise gives its task. */
async function route(request: IncomingMessage, response: ServerResponse, options: ServerOptions): Promise<Task | undefined> {
  const [, path, search] = /^(?:https?:\/\/[^/?]*)?([^?]*)(.*)$/su.exec(request.url!)!;
  const parameters = new URLSearchParams(search);
  const advertised = HttpServiceSparqlEndpoint.getMethodAdvertisementHeaders({});
  if (path === '/') {
    const location = HttpServiceSparqlEndpoint.getBaseIRI(request, request.socket.localPort!) + search;
    response.writeHead(301, { location }).end();
  } else if (WORKBENCH_ACTIONS.has(path) && request.method === 'POST') {
    const isUnion = parameters.has('union') ? parameters.get('union') === 'true' : undefined;
    const task = await readTask(request, parameters, options.maxBodySize);
    return { ...task, action: WORKBENCH_ACTIONS.get(path)!, isUnion, refusalToUpdate: 'The workbench is read-only, and runs no update.' };
  } else if (path !== '/sparql') {
    if (!sendScript(response, path)) {
      sendJson(response, 404, { message: 'There is nothing here. Send queries to /sparql.' });
    }
  } else if (request.method === 'OPTIONS') {
    const allowed = { 'access-control-allow-headers': 'Accept, Authorization, Content-Type', 'access-control-max-age': '86400' };
    response.writeHead(204, { ...advertised, ...allowed }).end();
  } else if (!METHODS.includes(request.method!)) {
    sendJson(response, 405, { message: `The method must be one of ${METHODS.join(', ')}.` }, advertised);
  } else {
    const task = await readTask(request, parameters, options.maxBodySize);
    if (task.action !== 'describe' || !task.accept?.includes('text/html')) {
      return options.allowsUpdates ? task : { ...task, refusalToUpdate: 'This server is read-only, as it was started without --update.' };
    }
    sendPage(response, options.served);
  }
  return undefined;
}

/** One line about a request that is over, such as `[200] POST /sparql, 12 ms: ASK { }`. */
function logLine({ method, url }: IncomingMessage, { outcome, failure }: Delivery, milliseconds: number, query = ''): string {
  const details = [query, failure].flatMap(text =>
    text ? printableStart(text.slice(0, 10 * MAX_LOGGED_LENGTH).replaceAll(/[ \t\r\n]+/gu, ' '), MAX_LOGGED_LENGTH) : []);
  const start = `[${outcome}] ${method} ${printableStart(url!.split('?')[0], 100)}, ${Math.round(milliseconds)} ms`;
  return details.length > 0 ? `${start}: ${details.join(' => ')}` : start;
}

/** @param expectsContinue Whether the client waits for leave to send its body. */
async function handle(response: ServerResponse, delivery: Delivery, expectsContinue: boolean, options: ServerOptions): Promise<void> {
  const [request, startedAt] = [response.req, performance.now()];
  let task: Task | undefined;
  delivery.onClose(() => options.log(logLine(request, delivery, performance.now() - startedAt, task?.operation.value)));
  try {
    response.setHeader('x-content-type-options', 'nosniff');
    Object.entries(options.origins.admit(request)).forEach(([name, value]) => response.setHeader(name, value));
    const tooLarge = sizeError(Number(request.headers['content-length']), options.maxBodySize);
    if (tooLarge) {
      throw tooLarge;
    }
    if (expectsContinue) {
      response.writeContinue();
    }
    task = await route(request, response, options);
    if (task) {
      options.pool().submit(task, delivery);
    }
  } catch (error: unknown) {
    delivery.fail(error instanceof HttpError ? error.status : 500, shorten((error as Error).message));
  }
}

/** Gives the server, and a function that breaks off all unfinished responses, for the moment when the program ends. */
export function createEndpoint(options: ServerOptions): { server: Server; breakOffAll: () => void } {
  const unfinished = new Set<Delivery>();
  function accept(response: ServerResponse, expectsContinue: boolean): void {
    const delivery = new Delivery(response);
    unfinished.add(delivery);
    delivery.onClose(() => unfinished.delete(delivery));
    void handle(response, delivery, expectsContinue, options);
  }
  return {
    server: createServer((_request, response) => accept(response, false)).on('checkContinue', (_request, response) => accept(response, true)),
    breakOffAll: () => unfinished.forEach(delivery => delivery.breakOff()),
  };
}
