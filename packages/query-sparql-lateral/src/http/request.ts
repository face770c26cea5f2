// Reads a request of the SPARQL protocol into a task for a worker.
import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { HttpServiceSparqlEndpoint, type IQueryBody } from '@comunica/actor-init-query';
import { HttpError } from './HttpError';
import type { Task } from './messages';

const GRAPH_PARAMETERS = ['default-graph-uri', 'named-graph-uri', 'using-graph-uri', 'using-named-graph-uri'];
const FORM = 'application/x-www-form-urlencoded';
const DIRECT_TYPES = new Map([['application/sparql-query', 'query'], ['application/sparql-update', 'update']]);

/** The error for a body that is larger than `megabytes`, if `bytes` is. */
export function sizeError(bytes: number, megabytes: number): HttpError | undefined {
  return bytes > megabytes * 2 ** 20 ?
    new HttpError(413, `The request's body is larger than ${megabytes} MB. The program's flag --maxBodySize sets this limit.`) :
    undefined;
}

/** Reads a body. As soon as it passes the limit, this rejects and keeps no more of it. */
function readBody(request: IncomingMessage, megabytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('error', reject).on('end', () => resolve(Buffer.concat(chunks.splice(0)))).on('data', (chunk: Buffer) => {
      const error = sizeError(size += chunk.length, megabytes);
      if (error) {
        chunks.length = 0;
        reject(error);
      } else {
        chunks.push(chunk);
      }
    });
  });
}

/** The parameters in a body. A query or an update that is sent directly counts as the parameter `query` or `update`. */
async function bodyParameters(request: IncomingMessage, megabytes: number): Promise<URLSearchParams> {
  const body = await readBody(request, megabytes);
  const header = request.headers['content-type']?.toLowerCase() ?? '';
  const type = [FORM, ...DIRECT_TYPES.keys()].find(each => header.includes(each));
  if (!type) {
    throw new HttpError(400, `The Content-Type of a body must be ${[...DIRECT_TYPES.keys()].join(', ')} or ${FORM}.`);
  }
  if (/charset="?utf-(?:16|32)/u.test(header) || !isUtf8(body)) {
    throw new HttpError(400, 'The body of a request must be in UTF-8.');
  }
  return new URLSearchParams(type === FORM ? body.toString() : { [DIRECT_TYPES.get(type)!]: body.toString() });
}

function contextIn(parameters: URLSearchParams): IQueryBody['context'] {
  try {
    return { ...JSON.parse(parameters.get('context') || '{}') as IQueryBody['context'] };
  } catch (error: unknown) {
    throw new HttpError(400, `The parameter context is not valid JSON: ${(error as Error).message}`);
  }
}

/** @param search The parameters in the request's URL. */
export async function readTask(request: IncomingMessage, search: URLSearchParams, maxBodySize: number): Promise<Task> {
  const hasBody = request.method === 'POST' || request.method === 'QUERY';
  const parameters = hasBody ? await bodyParameters(request, maxBodySize) : search;
  const [queries, updates] = ['query', 'update'].map(name => parameters.getAll(name).filter(Boolean));
  if (updates.length > 0 && request.method !== 'POST') {
    throw new HttpError(400, 'An update must be sent with POST.');
  }
  if (queries.length + updates.length > 1) {
    throw new HttpError(400, 'A request may have only one query or update.');
  }
  const [value = ''] = [...queries, ...updates];
  if (hasBody && !value) {
    throw new HttpError(400, 'The body of the request has no query or update.');
  }
  return {
    action: value ? 'answer' : 'describe',
    operation: { type: updates.length > 0 ? 'void' : 'query', value, context: hasBody ? contextIn(parameters) : undefined },
    url: request.url!,
    baseIRI: HttpServiceSparqlEndpoint.getBaseIRI(request, request.socket.localPort!),
    accept: request.headers.accept,
    graphs: Object.fromEntries(GRAPH_PARAMETERS.map(name => [name, [...new Set([...search.getAll(name), ...parameters.getAll(name)])]])),
    isHeadOnly: request.method === 'HEAD',
    refusalToUpdate: updates.length > 0 ? undefined : 'A query is read-only. Send an update by POST, as the parameter update or as application/sparql-update.',
  };
}
