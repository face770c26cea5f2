// The SPARQL endpoint of the HTTP program.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { SERVED } from '@comunica-lateral/files-lateral';
import { HttpServiceSparqlEndpoint, type QueryEngineBase } from '@comunica/actor-init-query';
import { KeysQueryOperation } from '@comunica/context-entries';
import type { QueryStringContext, QueryType } from '@comunica/types';
import { choose } from 'negotiate';
import { type Form, formOf } from '../rows';
import { typesFor } from './result-types';
import { sendPage, sendScript } from './workbench';

type HandleRequestArguments = Parameters<HttpServiceSparqlEndpoint['handleRequest']>;
type WriteResultArguments = Parameters<HttpServiceSparqlEndpoint['writeQueryResult']>;

/**
 * Comunica's endpoint, with the workbench as its HTML view. A client cannot choose which local files are read, and a query stops when its
 * client disconnects.
 */
export class Endpoint extends HttpServiceSparqlEndpoint {
  private readonly mediaTypesByForm = new Map<Form, Promise<string[]>>();

  public override async handleRequest(...all: HandleRequestArguments): Promise<void> {
    const [engine, , stdout, , request, response] = all;
    const [path, search] = (request.url ?? '').split(/(?=\?)/u);
    if (path === '/') {
      // Comunica's own redirect sends every client to localhost. This one keeps the host that the client asked for.
      const location = HttpServiceSparqlEndpoint.getBaseIRI(request, this.port) + (search ? request.url!.slice(1) : '');
      response.writeHead(301, { location, 'access-control-allow-origin': '*' }).end();
    } else if (path === '/workbench/plan' && request.method === 'POST') {
      await this.writePlan(engine, request, response).catch((error: Error) => this.writeBadRequest(stdout, response, error.message));
    } else if (!sendScript(response, path)) {
      await super.handleRequest(...all);
    }
  }

  public override async writeHtmlView(_stdout: unknown, _request: unknown, response: ServerResponse): Promise<void> {
    sendPage(response, true);
  }

  public override async writeQueryResult(...all: WriteResultArguments): Promise<void> {
    const [engine, stdout, stderr, request, response, body, requestedType, ...rest] = all;
    const form = body?.value && requestedType ? await this.formOf(engine, body.value, request) : undefined;
    const types = form && await this.mediaTypesFor(engine, form);
    let mediaType = requestedType;
    if (types && !types.includes(requestedType)) {
      // Comunica negotiates the media type before it knows the query's form, so this negotiates again among the types that suit the form.
      // An empty media type makes Comunica use the form's default.
      const [best] = choose(types.map(type => ({ type, quality: 1 })), request)
        .filter(({ q }) => q > 0).sort((a, b) => b.qts - a.qts || b.q - a.q);
      if (!best && form !== 'void') {
        const acceptable = types.filter(type => type.includes('/')).join(', ');
        response.writeHead(406, { 'content-type': 'text/plain', 'access-control-allow-origin': '*' })
          .end(`This query's results cannot be written as ${requestedType}. Accept one of ${acceptable}.\n`);
        return;
      }
      mediaType = best?.qts > 2 ? best.type : '';
    }
    // Comunica's method calls `query` itself. This wrapper adds the limits on files, and stops the results when the client disconnects.
    const guarded = Object.create(engine) as QueryEngineBase;
    guarded.query = async (query, context): Promise<QueryType> => {
      const result = await engine.query(query, this.withFileLimits(context) as typeof context);
      if (result.resultType === 'bindings' || result.resultType === 'quads') {
        const stream = await result.execute();
        if (response.closed) {
          stream.destroy();
        }
        response.on('close', () => stream.destroy());
      }
      return result;
    };
    return super.writeQueryResult(guarded, stdout, stderr, request, response, body, mediaType, ...rest);
  }

  /** Adds the context entry that limits a query to the local files that the program was started with. */
  private withFileLimits(context: object | undefined): QueryStringContext {
    const served = { sources: this.context.sources ?? [], services: Boolean(this.context.serviceAllowFileTargets) };
    return { ...context as QueryStringContext, [SERVED]: served };
  }

  private mediaTypesFor(engine: QueryEngineBase, form: Form): Promise<string[]> {
    if (!this.mediaTypesByForm.has(form)) {
      this.mediaTypesByForm.set(form, typesFor(engine, form));
    }
    return this.mediaTypesByForm.get(form)!;
  }

  private contextFor(request: IncomingMessage): QueryStringContext {
    const baseIRI = HttpServiceSparqlEndpoint.getBaseIRI(request, this.port);
    return this.withFileLimits({ baseIRI, ...this.context, [KeysQueryOperation.readOnly.name]: true });
  }

  /** The kind of result that a query has, or `undefined` if it does not parse. Comunica then goes on to report the syntax error. */
  private formOf(engine: QueryEngineBase, query: string, request: IncomingMessage): Promise<Form | undefined> {
    return engine.explain(query, this.contextFor(request), 'parsed').then(({ data }) => formOf(data), () => undefined);
  }

  /** Runs a query and responds with its physical plan. The messages to the primary process put it under the usual time limit. */
  private async writePlan(engine: QueryEngineBase, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { value } = await this.parseBody(request);
    const queryId = this.lastQueryId++;
    process.send?.({ type: 'start', queryId });
    try {
      const { data } = await engine.explain(value, this.contextFor(request), 'physical-json');
      response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(data));
    } finally {
      process.send?.({ type: 'end', queryId });
    }
  }
}
