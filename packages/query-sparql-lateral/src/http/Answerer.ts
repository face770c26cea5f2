// Runs a task on a worker's engine, and gives the response as a stream.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { PassThrough, Writable } from 'node:stream';
import { parse as parseUrl } from 'node:url';
import { isLocalFile, SERVED } from '@comunica-lateral/files-lateral';
import { HttpServiceSparqlEndpoint } from '@comunica/actor-init-query';
import { KeysHttp, KeysInitQuery, KeysQueryOperation } from '@comunica/context-entries';
import type { Logger, QueryStringContext, QueryType } from '@comunica/types';
import { addressesIn } from '../cli/arguments';
import { describeFailure, guardedLogger, plainLogger } from '../cli/messages';
import type { ProgramEngine } from '../cli/ProgramEngine';
import { typesFor } from '../cli/result-types';
import type { Form } from '../rows';
import { type Cancellation, KEY_CANCELLATION } from './cancellation';
import { HttpError } from './HttpError';
import type { ResponseHead, Task } from './messages';
import { negotiate, type Offer } from './negotiation';
import type { Settings } from './settings';
import { type Flow, WatchedStream } from './WatchedStream';

export interface Answer extends ResponseHead {
  body: AsyncIterable<string | Buffer> | string[];
}

/** One run of a task. */
export interface Run extends Flow {
  cancellation: Cancellation;
  /** Aborts the HTTP requests of the query. */
  requests: AbortController;
}

const NO_LOG = new Writable({ write: (_chunk, _encoding, done): void => done() });

/** A result that has been started. An update or an ASK has then finished, so its failure can still get an error status. */
async function started(result: QueryType, run: Run): Promise<QueryType> {
  if (result.resultType === 'boolean' || result.resultType === 'void') {
    const value = await result.execute().catch((error: Error) => {
      run.onError(error);
      throw error;
    });
    return { ...result, execute: async () => value } as QueryType;
  }
  const stream = await result.execute();
  run.cancellation.add(stream);
  const watched = new WatchedStream<unknown>(stream, run);
  return { ...result, execute: async (): Promise<unknown> => watched } as QueryType;
}

export class Answerer {
  /** Comunica's own endpoint. It is never run, but writes the service description and applies the protocol's dataset. */
  private readonly stock: HttpServiceSparqlEndpoint;
  private readonly offers = new Map<Form, Promise<Offer[]>>();

  public constructor(private readonly engine: ProgramEngine, private readonly settings: Settings) {
    const { context, args } = settings;
    // Its queries for VoID get a signal too, for the reason given in `contextFor`.
    const own = { ...context, log: this.newLogger(), [KeysHttp.httpAbortSignal.name]: new AbortController().signal };
    this.stock = new HttpServiceSparqlEndpoint({
      engine, context: own, emitVoid: Boolean(args.emitVoid), moduleRootPath: '', defaultConfigPath: '',
    });
  }

  /** Loads the local files, so that no query's time limit has to cover that. */
  public async loadFiles(): Promise<void> {
    const { context } = this.settings;
    const sources = [context.sources ?? []].flat().filter(source => addressesIn({ sources: [source] }).some(isLocalFile));
    const log = this.newLogger();
    if (sources.length > 0) {
      await this.engine.queryBoolean('ASK { LATERAL { ?s ?p ?o } }', { ...context, sources, log } as QueryStringContext)
        .catch((error: Error) => log.warn(error.message));
    }
  }

  public async invalidate(): Promise<void> {
    this.stock.voidMetadataEmitter.invalidateCache();
    await this.engine.invalidateHttpCache();
  }

  /** The status and the message for an error of a task. */
  public async describe(error: Error, task: Task, status: number): Promise<HttpError> {
    const text = task.operation.value;
    const addresses = addressesIn(this.settings.context);
    const message = await describeFailure(error, { text }, addresses);
    // These two causes can come up before or after the query has started.
    const byCause = /^The function \S+ is not known/u.test(message) ? 400 : / cannot be read\. /u.test(message) ? 500 : status;
    return new HttpError(error instanceof HttpError ? error.status : byCause, message);
  }

  public async answer(task: Task, run: Run): Promise<Answer> {
    if (task.action === 'describe') {
      return this.describeService(task);
    }
    const context = this.contextFor(task, run);
    const query = await this.stock.applyProtocolDataset(this.engine, task.operation, { ...parseUrl('', true), query: task.graphs }, context);
    if (task.action === 'plan') {
      const { data } = await this.engine.explain(query, context, 'physical-json');
      return { status: 200, headers: { 'content-type': 'application/json' }, body: [JSON.stringify(data)] };
    }
    const result = await started(await this.engine.query(query, context), run);
    if (result.resultType === 'void') {
      this.stock.voidMetadataEmitter.invalidateCache();
    }
    const type = await this.typeFor(task, result.resultType);
    const dataFactory = result.context?.get(KeysInitQuery.dataFactory);
    const output = !task.isHeadOnly && await this.engine.resultToString(result, type, { [KeysInitQuery.dataFactory.name]: dataFactory });
    return { status: 200, headers: { 'content-type': type, 'vary': 'Accept' }, body: output ? output.data.on('error', run.onError) : [] };
  }

  private newLogger(): Logger {
    const { args, context } = this.settings;
    return args.logLevel === 'warn' ? plainLogger(line => process.stderr.write(line)) : guardedLogger(context.log as Logger);
  }

  /** The entries after the client's own context are those that no client may change, such as the local files that it may read. */
  private contextFor(task: Task, run: Run): QueryStringContext {
    const { args, context } = this.settings;
    const own = args.contextOverride ? task.operation.context : undefined;
    // A lenient query would take an aborted document for an empty one, and the engine would keep it so. SILENT makes a source lenient.
    const isLenient = /SILENT/iu.test(task.operation.value) ||
      [context, own].some(each => each?.lenient || each?.[KeysInitQuery.lenient.name]);
    return {
      sources: [],
      [KeysInitQuery.baseIRI.name]: task.baseIRI,
      ...context,
      ...own,
      ...task.isReadOnly && { [KeysQueryOperation.readOnly.name]: true },
      ...task.isUnion !== undefined && { [KeysQueryOperation.unionDefaultGraph.name]: task.isUnion },
      [SERVED]: { sources: context.sources ?? [], services: Boolean(context.serviceAllowFileTargets) },
      [KEY_CANCELLATION.name]: run.cancellation,
      // Each query needs a signal of its own, or a source would go on using the one of the query that first opened it.
      [KeysHttp.httpAbortSignal.name]: (isLenient ? new AbortController() : run.requests).signal,
      log: this.newLogger(),
    };
  }

  private async typeFor({ accept }: Task, form: Form): Promise<string> {
    if (!this.offers.has(form)) {
      this.offers.set(form, Promise.all([typesFor(this.engine, form), this.engine.getResultMediaTypes()])
        .then(([types, preferences]) => types.map(type => ({ type, preference: preferences[type] }))));
    }
    return negotiate(accept, form, await this.offers.get(form)!);
  }

  private async describeService(task: Task): Promise<Answer> {
    const type = await this.typeFor(task, 'quads');
    const body = new PassThrough();
    const head: ResponseHead = { status: 200, headers: {} };
    // Comunica writes to a response, of which it needs only the stream and `writeHead`. Of the request, it reads only the URL.
    function writeHead(status: number, headers: ResponseHead['headers']): void {
      head.status = status;
      head.headers = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
    }
    const response = Object.assign(body, { writeHead }) as Writable as ServerResponse;
    const request = { url: task.url } as IncomingMessage;
    await this.stock.writeServiceDescription(this.engine, NO_LOG, NO_LOG, request, response, type, task.isHeadOnly);
    return { ...head, body };
  }
}
