import type { IncomingMessage, ServerResponse } from 'node:http';
import { SERVED } from '@comunica-lateral/files-lateral';
import { HttpServiceSparqlEndpoint, type QueryEngineBase } from '@comunica/actor-init-query';
import { KeysQueryOperation } from '@comunica/context-entries';
import type { QueryStringContext, QueryType } from '@comunica/types';
import { choose } from 'negotiate';
import { type Form, formOf } from '../rows';
import { typesFor } from './result-types';
import { sendPage, sendScript } from './workbench';

type Request = Parameters<HttpServiceSparqlEndpoint['handleRequest']>;
type Query = Parameters<HttpServiceSparqlEndpoint['writeQueryResult']>;

/** Comunica's endpoint with the workbench. Its clients cannot choose local files, and its queries stop when their client leaves. */
export class Endpoint extends HttpServiceSparqlEndpoint {
  private readonly types = new Map<Form, Promise<string[]>>();

  public override async handleRequest(...all: Request): Promise<void> {
    const [engine, , stdout, , request, response] = all;
    const [path, search] = (request.url ?? '').split(/(?=\?)/u);
    if (path === '/') {
      // Comunica sends every client to localhost.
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

  public override async writeQueryResult(...[engine, stdout, stderr, request, response, body, asked, ...rest]: Query): Promise<void> {
    const form = body?.value && asked ? await this.formOf(engine, body.value, request) : undefined;
    const types = form && await (this.types.get(form) ?? this.types.set(form, typesFor(engine, form)).get(form));
    let mediaType = asked;
    if (types && !types.includes(asked)) {
      // Comunica chooses before it knows the query's form. With no type, it takes that form's usual one.
      const [best] = choose(types.map(type => ({ type, quality: 1 })), request)
        .filter(({ q }) => q > 0).sort((a, b) => b.qts - a.qts || b.q - a.q);
      if (!best && form !== 'void') {
        response.writeHead(406, { 'content-type': 'text/plain', 'access-control-allow-origin': '*' })
          .end(`This query's results cannot be written as ${asked}. Accept one of ${types.filter(type => type.includes('/')).join(', ')}.\n`);
        return;
      }
      mediaType = best?.qts > 2 ? best.type : '';
    }
    const guarded = Object.create(engine) as QueryEngineBase;
    guarded.query = async (query, context): Promise<QueryType> => {
      const result = await engine.query(query, this.guard(context) as typeof context);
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

  private guard(context: object | undefined): QueryStringContext {
    const served = { sources: this.context.sources ?? [], services: Boolean(this.context.serviceAllowFileTargets) };
    return { ...context as QueryStringContext, [SERVED]: served };
  }

  private contextFor(request: IncomingMessage): QueryStringContext {
    const baseIRI = HttpServiceSparqlEndpoint.getBaseIRI(request, this.port);
    return this.guard({ baseIRI, ...this.context, [KeysQueryOperation.readOnly.name]: true });
  }

  /** Nothing for a query that does not parse, which Comunica goes on to answer. */
  private formOf(engine: QueryEngineBase, query: string, request: IncomingMessage): Promise<Form | undefined> {
    return engine.explain(query, this.contextFor(request), 'parsed').then(({ data }) => formOf(data), () => undefined);
  }

  /** Runs a query for its physical plan, under the time limit of any other. */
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
