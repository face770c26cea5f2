// Runs a task on a worker's engine, and gives the response as a stream.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { PassThrough, Writable } from 'node:stream';
import type { UrlWithParsedQuery } from 'node:url';
import { type Operation, targetsOf } from '@comunica-lateral/algebra-lateral/internal';
import { isLocalFile } from '@comunica-lateral/files-lateral/lib/access';
import { RESULT_PREFIXES, TYPES_WITH_PREFIXES } from '@comunica-lateral/results-lateral/lib/turtle';
import { HttpServiceSparqlEndpoint } from '@comunica/actor-init-query';
import { KeysHttp, KeysInitQuery, KeysQueryOperation, KeysRdfUpdateQuads } from '@comunica/context-entries';
import type { Logger, QueryStringContext, QueryType } from '@comunica/types';
import type { AsyncIterator } from 'asynciterator';
import type { QueryEngine } from '../QueryEngine';
import { addressesIn, addressOf, sourcesIn } from '../cli/arguments';
import { describeFailure, guardedLogger, plainLogger, prefixesFor, shorten } from '../cli/messages';
import { typesFor } from '../cli/result-types';
import { diagnose, plainMessage } from '../diagnosis';
import { assertPermitted, NotPermittedError } from '../permissions';
import type { Form } from '../rows';
import { HttpError } from './HttpError';
import { type Cancellation, KEY_CANCELLATION } from './cancellation';
import { overridden } from './client-context';
import { withLoginOnlyFor } from './login';
import type { ResponseHead, Task } from './messages';
import { negotiate, type Offer } from './negotiation';
import { redactor } from './redaction';
import type { Settings } from './settings';

export interface Answer extends ResponseHead {
  body: AsyncIterable<string | Buffer> | string[];
}

type Query = Parameters<QueryEngine['query']>[0];

/** One run of a task. */
export interface Run {
  /** Whether the result has had a row. Until then, the body has only a format's preamble. */
  hasRows: boolean;
  onError: (error: Error) => void;
  cancellation: Cancellation;
  /** Aborts the HTTP requests of the query. */
  requests: AbortController;
}

const NO_LOG = new Writable({ write: (_chunk, _encoding, done): void => done() });
/** Parsers differ on a lone carriage return, and on the escape of an ASCII character, which may end a comment or a string for some. */
const AMBIGUOUS = /\r(?!\n)|\\(?:u00|U000000)[0-7]/u;

/** How a task has failed. */
export interface Failure {
  status: number;
  /** What the client is told. */
  message: string;
  /** What the log says, if that is more. */
  cause?: string;
}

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
  const watched = (stream as AsyncIterator<unknown>).map((item) => {
    run.hasRows = true;
    return item;
  });
  return { ...result, execute: async (): Promise<unknown> => watched } as QueryType;
}

export class Answerer {
  /** Comunica's own endpoint. It is never run, but writes the service description and applies the protocol's dataset. */
  private readonly stock: HttpServiceSparqlEndpoint;
  private readonly offers = new Map<Form, Promise<Offer[]>>();
  /** Those of the sources, and of the destination of updates. */
  private readonly addresses: string[];
  private readonly redact: (text: string) => string;

  public constructor(private readonly engine: QueryEngine, private readonly settings: Settings) {
    const { context, args } = settings;
    const destination = addressOf(context.destination ?? context[KeysRdfUpdateQuads.destination.name]);
    this.addresses = [...addressesIn(context), ...destination === undefined ? [] : [destination]];
    this.redact = redactor(this.addresses);
    // Its queries for VoID get a signal too, for the reason given in `contextFor`.
    const own = { ...context, log: this.newLogger(), [KeysHttp.httpAbortSignal.name]: new AbortController().signal };
    this.stock = new HttpServiceSparqlEndpoint({
      engine, context: own, emitVoid: Boolean(args.emitVoid), moduleRootPath: '', defaultConfigPath: '',
    });
  }

  /** Loads the local files, so that no query's time limit has to cover that. */
  public async loadFiles(): Promise<void> {
    const { context } = this.settings;
    const sources = sourcesIn(context).filter(source => addressesIn({ sources: [source] }).some(isLocalFile));
    const log = this.newLogger();
    if (sources.length > 0) {
      await this.engine.queryBoolean('ASK { ?s ?p ?o }', { ...context, sources, log } as QueryStringContext)
        .catch((error: Error) => log.warn(error.message));
    }
  }

  public async invalidate(): Promise<void> {
    this.stock.voidMetadataEmitter.invalidateCache();
    await this.engine.invalidateHttpCache();
  }

  /** @param status The status for an error that has none of its own. */
  public async describe(error: Error, task: Task, status: number): Promise<Failure> {
    const text = task.operation.value;
    // These quote only the client's own request.
    if (error instanceof HttpError || error instanceof NotPermittedError) {
      return { status: error instanceof HttpError ? error.status : 403, message: shorten(error.message) };
    }
    if (diagnose(text, error)) {
      return { status: 400, message: await describeFailure(error, { text }, this.addresses) };
    }
    const cause = plainMessage(error.message);
    // These two causes can come up before or after the query has started.
    const byCause = /^The function \S+ is not known/u.test(cause) ? 400 : / cannot be read\. /u.test(cause) ? 500 : status;
    return { status: byCause, message: shorten(this.redact(cause)), cause };
  }

  public async answer(task: Task, run: Run): Promise<Answer> {
    if (task.action === 'describe') {
      return this.describeService(task);
    }
    const { query, context } = await this.admit(task, this.contextFor(task, run));
    if (task.action === 'plan') {
      const { data } = await this.engine.explain(query, context, 'physical-json');
      const text = JSON.stringify(data, (_key, value: unknown) => typeof value === 'string' ? this.redact(value) : value);
      return { status: 200, headers: { 'content-type': 'application/json' }, body: [text] };
    }
    const result = await started(await this.engine.query(query, context), run);
    if (result.resultType === 'void') {
      this.stock.voidMetadataEmitter.invalidateCache();
    }
    const type = await this.typeFor(task, result.resultType);
    const dataFactory = result.context?.get(KeysInitQuery.dataFactory);
    const usesPrefixes = !task.isHeadOnly && TYPES_WITH_PREFIXES.has(type);
    const prefixes = usesPrefixes ? await prefixesFor(task.operation.value, this.addresses) : undefined;
    const output = !task.isHeadOnly &&
      await this.engine.resultToString(result, type, { [KeysInitQuery.dataFactory.name]: dataFactory, [RESULT_PREFIXES]: prefixes });
    const headers = { 'content-type': type.startsWith('text/') ? `${type}; charset=utf-8` : type, 'vary': 'Accept' };
    return { status: 200, headers, body: output ? output.data.on('error', run.onError) : [] };
  }

  /** Parses a task's request, and throws unless it may run. Gives what to run, and in which context. */
  private async admit(task: Task, context: QueryStringContext): Promise<{ query: Query; context: QueryStringContext }> {
    const { operation: body, graphs, refusalToUpdate } = task;
    const { reach } = this.settings;
    const parsed = (await this.engine.explain(body.value, { ...context }, 'parsed')).data as Operation;
    assertPermitted(parsed, { refusalToUpdate, refusalToFetch: reach.refusalToFetch });
    const asked = [...targetsOf(parsed).map(({ name }) => name.value), ...addressesIn(context)];
    // Of the URL, Comunica reads only the parameters.
    const query = await this.stock.applyProtocolDataset(this.engine, body, { query: graphs } as UrlWithParsedQuery, context);
    return {
      // An endpoint gets a text as it is, and must not read another request in it than the one that was checked.
      query: typeof query === 'string' && AMBIGUOUS.test(query) ? parsed : query,
      context: withLoginOnlyFor(context, this.addresses, asked.filter(address => !reach.isSource(address))) as QueryStringContext,
    };
  }

  private newLogger(): Logger {
    const { args, context } = this.settings;
    return args.logLevel === 'warn' ? plainLogger(line => process.stderr.write(line)) : guardedLogger(context.log as Logger);
  }

  private contextFor(task: Task, run: Run): QueryStringContext {
    const { args, context, reach } = this.settings;
    const own = args.contextOverride ? task.operation.context : undefined;
    // A lenient query would take an aborted document for an empty one, and the engine would keep it so. SILENT makes a source lenient.
    const isLenient = /SILENT/iu.test(task.operation.value) ||
      [context, own].some(each => each?.lenient || each?.[KeysInitQuery.lenient.name]);
    return {
      sources: [],
      [KeysInitQuery.baseIRI.name]: task.baseIRI,
      ...own ? overridden(context, own, reach) : context,
      ...task.isUnion !== undefined && { [KeysQueryOperation.unionDefaultGraph.name]: task.isUnion },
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
      // Comunica allows any origin, which is for the server to decide.
      head.headers = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value])
        .filter(([name]) => name !== 'access-control-allow-origin'));
    }
    const response = Object.assign(body, { writeHead }) as Writable as ServerResponse;
    const request = { url: task.url } as IncomingMessage;
    await this.stock.writeServiceDescription(this.engine, NO_LOG, NO_LOG, request, response, type, task.isHeadOnly);
    return { ...head, body };
  }
}
