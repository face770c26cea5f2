// A SPARQL endpoint as a source: answers patterns in batches or as streams, and keeps the blank nodes of its responses apart.
import { toSparql } from '@comunica-lateral/algebra-lateral';
import { build, canMatch, flattenTerm, isWritable, mapTerm, type Operation, sampleOf } from '@comunica-lateral/algebra-lateral/internal';
import { BlankNodeError, endpointLabel, nextNumber, originOf } from '@comunica-lateral/evaluator-lateral/lib/rows/blank-nodes';
import { BoundedCache } from '@comunica-lateral/evaluator-lateral/lib/rows/bounded-cache';
import { rowKey } from '@comunica-lateral/evaluator-lateral/lib/rows/equality';
import { collect, detach, type PausableIterable, Pause, type Task, wait } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import { RowTerm } from '@comunica-lateral/evaluator-lateral/lib/rows/row-term';
import { type LookupTerm, QUAD_VARIABLES, type QuadMatch } from '@comunica-lateral/evaluator-lateral/lib/sources/quad-lookup';
import type { Settings } from '@comunica-lateral/evaluator-lateral/lib/sources/settings';
import type * as RDF from '@rdfjs/types';
import { Client, type RequestOptions } from '../protocol/client';
import type { Connection } from '../protocol/connection';
import { EndpointError, IncompleteResultsError, RowLimitError } from '../protocol/errors';
import { parseResults, type ResultRow } from '../protocol/results';
import type { ServerTraits } from '../protocol/server-traits';
import { Batcher } from './batcher';
import { MarkerCheck, RowLimitProbe } from './markers';
import { Pager } from './pager';
import { toPortable } from './portable';
import { type CarriedProbes, Probes } from './probes';
import { cappedCount, orderedRequest, relayedRequest, type RequestTemplate, streamRequest } from './requests';
import { ServiceRefusals } from './service-refusals';
import { TermFidelity, withExactNumbers } from './term-fidelity';

export interface EndpointOptions {
  settings: Settings;
  dataFactory: RDF.DataFactory;
  traits: ServerTraits;
  /** Aborted when the query stops. */
  signal: AbortSignal;
}

/** The options of a request that may be aborted after some time. */
type Timed = RequestOptions & { milliseconds?: number };

/** The options of a request that only guides a choice. The query can do without it, so it does not wait long. */
export const ESTIMATE: Timed = { isProbe: true, milliseconds: 1_000 };

function describeError(error: unknown): string {
  const { message, cause } = error as Error;
  return cause instanceof Error && cause.message ? `${message} (${cause.message})` : message;
}

function relabelled(row: ResultRow, relabel: (term: RDF.Term) => RDF.Term): ResultRow {
  for (const name in row) {
    row[name] = mapTerm(row[name]!, relabel);
  }
  return row;
}

/** A SPARQL endpoint, for the length of one query. */
export class Endpoint {
  public readonly url: string;
  /** The address as the user wrote it. */
  public readonly name: string;
  public readonly id: number = nextNumber();
  public readonly serviceRefusals: ServiceRefusals = new ServiceRefusals(query => this.probe(query));
  public readonly probes: Probes;
  private readonly rowLimitProbe: RowLimitProbe;
  public readonly fidelity: TermFidelity;
  private readonly client: Client;
  private readonly batcher: Batcher;
  /** The template of single quad lookups and counts. Patterns share a batch if they have the same template object. */
  private readonly lookupTemplate: RequestTemplate = {};
  /** For each template, the results of `selectInBatch` by key. */
  private readonly caches = new Map<RequestTemplate, BoundedCache<ResultRow[] | Promise<ResultRow[]>>>();
  private readonly activeRequests = new Set<AbortController>();

  /** @param relay Set if this is the target of a SERVICE, and its requests go through the endpoint `via`. */
  public constructor(
    private readonly connection: Connection,
    private readonly options: EndpointOptions,
    private readonly relay?: { target: string; via: Endpoint },
  ) {
    this.url = relay?.target ?? connection.url;
    this.name = relay?.target ?? connection.fallbackUrl;
    this.client = relay?.via.client ?? new Client(connection, options.traits);
    this.probes = new Probes(query => this.probe(query), options.traits, `${connection.url} ${this.url}`);
    this.rowLimitProbe = new RowLimitProbe(query => this.request(query), options.traits, `${connection.url} ${this.url}`);
    this.fidelity = new TermFidelity(this.probes, options.dataFactory);
    this.batcher = new Batcher({
      select: (query, isDivisible) => this.readAll(() => this.request(query, { isDivisible })),
      inPages: (pattern, template, rowLimit) => this.readAll(() => this.pager(pattern, template).inPages(rowLimit)),
    }, options.settings);
    options.signal.addEventListener('abort', () => this.activeRequests.forEach(request => request.abort()));
  }

  /** How long the batches so far have taken for a left row, or 0 if that is not known yet. */
  public get millisecondsPerPattern(): number {
    return this.batcher.millisecondsPerPattern;
  }

  /** The target of a SERVICE, as an endpoint whose requests all go through this one. */
  public relayTo(target: string): Endpoint {
    return new Endpoint(this.connection, this.options, { target, via: this });
  }

  /** Whether the endpoint may be sent LATERAL, by the setting `lateralEndpoints` or a probe. A relayed endpoint never may. */
  public async hasLateral(): Promise<boolean> {
    const { lateralEndpoints } = this.options.settings;
    return !this.relay && (lateralEndpoints === 'probe' ? this.probes.test('has LATERAL') : lateralEndpoints === 'always');
  }

  /** The solutions of a pattern, fetched in a batch with others of the same template. Patterns with the same `key` are fetched once. */
  public* selectInBatch(template: RequestTemplate, key: string | undefined, pattern: Operation): PausableIterable<ResultRow> {
    if (!this.caches.has(template)) {
      this.caches.set(template, new BoundedCache(rows => rows instanceof Promise ? 0 : rows.length));
    }
    const cache = this.caches.get(template)!;
    let answer = key === undefined ? undefined : cache.get(key);
    if (!answer) {
      answer = this.batcher.enqueue(template, pattern).then((rows) => {
        if (key !== undefined) {
          cache.set(key, rows);
        }
        return rows;
      });
      if (key !== undefined) {
        cache.set(key, answer);
      }
    }
    try {
      yield* yield* wait(answer);
    } catch (error: unknown) {
      throw this.toEndpointError(error);
    }
  }

  /** The solutions of a pattern, in requests of their own, as they arrive. `wanted` is about how many will be read. */
  public* stream(pattern: Operation, template: RequestTemplate, wanted?: number): PausableIterable<ResultRow> {
    try {
      yield* this.pager(pattern, template).stream(wanted);
    } catch (error: unknown) {
      throw this.toEndpointError(error);
    }
  }

  /**
   * The solutions of each pattern, with the pattern's position. All are from a single response, so that each blank node has one label
   * throughout. Throws a `RowLimitError` at the end if the server has cut them short. It must be read inside `withExactNumbers`.
   */
  public* selectInOneResponse(
    patterns: Operation[],
    template: RequestTemplate = {},
    options: Timed = {},
  ): PausableIterable<{ position: number; row: ResultRow }> {
    const { query, tag } = streamRequest(patterns, template);
    const check = new MarkerCheck(this.rowLimitProbe);
    for (const row of this.request(query, options)) {
      if (row instanceof Pause) {
        yield row;
        continue;
      }
      const position = Number(row[tag]?.value ?? 1) - 1;
      check.note(!patterns[position]);
      if (patterns[position]) {
        yield { position, row };
      }
    }
    if (!(yield* check.isWhole())) {
      throw new RowLimitError(check.length);
    }
  }

  /** The rows of a query with ORDER BY and LIMIT, in the server's order. They are `undefined` if the server has cut them short. */
  public* selectInOrder(limited: Operation, template: RequestTemplate): Task<ResultRow[] | undefined> {
    const { query, tag } = orderedRequest(limited, template);
    try {
      const all = yield* withExactNumbers(() => collect(this.request(query)));
      const rows = all.filter(row => row[tag]?.value === '0');
      // No row at all comes if the OFFSET lies past the marker.
      return all.length === 0 || rows.length < all.length || ('length' in limited && rows.length === limited.length) ? rows : undefined;
    } catch (error: unknown) {
      throw this.toEndpointError(error);
    }
  }

  /** The solutions of a pattern that has more than the endpoint's row limit. */
  public selectInPages(pattern: Operation, template: RequestTemplate, rowLimit: number): PausableIterable<ResultRow> {
    return this.pager(pattern, template).inPages(rowLimit);
  }

  /** The number of a pattern's solutions, up to `limit`, in a request of its own. */
  public async countSolutions(pattern: Operation, template: RequestTemplate, limit: number, options?: Timed): Promise<number> {
    const { query, column } = cappedCount(pattern, limit);
    const [row] = await this.firstRows([query], template, options);
    const count = Number(row?.[column]?.value);
    if (!Number.isInteger(count)) {
      throw new Error('the endpoint gave no count');
    }
    return count;
  }

  /** The row of each of some queries that only guide a choice. It is `undefined` if the endpoint fails on them, or is slow. */
  public async estimate(queries: Operation[], template: RequestTemplate): Promise<(ResultRow | undefined)[] | undefined> {
    const now = build.DF.literal(new Date().toISOString(), build.DF.namedNode(`${build.XSD}dateTime`));
    return this.firstRows(queries.map(query => toPortable(query, now).operation), template, ESTIMATE).catch(() => undefined);
  }

  /** The datatype of any one literal of each predicate, where the endpoint tells one. The engine remembers the answers. */
  public async sampleDatatypes(predicates: string[], template: RequestTemplate): Promise<(string | undefined)[]> {
    const { traits } = this.options;
    const keyOf = (iri: string): string => `datatype of ${iri} ${this.connection.url} ${this.url}`;
    const asked = predicates.filter(iri => !traits.has(keyOf(iri)));
    const rows = asked.length > 0 ? await this.firstRows(asked.map(sampleOf), template, { isProbe: true }).catch(() => []) : [];
    rows.forEach((row, at) => row?.['?o']?.termType === 'Literal' && traits.set(keyOf(asked[at]), row['?o'].datatype.value));
    return predicates.map(iri => traits.get(keyOf(iri)) as string | undefined);
  }

  public* match(
    subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm, limit?: number,
  ): PausableIterable<QuadMatch> {
    const rowTerms = [subject, predicate, object, graph];
    const bgp = this.patternOf(rowTerms);
    if (!bgp) {
      return;
    }
    const lookup: Operation = limit ? { type: 'slice', input: bgp, start: 0, length: limit } : bgp;
    for (const row of this.selectInBatch(this.lookupTemplate, `${limit} ${rowKey(rowTerms, [0, 1, 2, 3])}`, lookup)) {
      yield row instanceof Pause ?
        row :
        {
          subject: subject ?? new RowTerm(row['?s']!),
          predicate: predicate ?? new RowTerm(row['?p']!),
          object: object ?? new RowTerm(row['?o']!),
          graph: graph ?? new RowTerm(row['?g']!),
        };
    }
  }

  /** The number of quads that match, up to `limit`. */
  public* count(terms: LookupTerm[], limit: number): Task<number> {
    const pattern = this.patternOf(terms);
    if (!pattern) {
      return 0;
    }
    const { query, column } = cappedCount(pattern, limit);
    const [row] = yield* collect(this.selectInBatch(this.lookupTemplate, undefined, query));
    return Number(row?.[column]?.value ?? 0);
  }

  public* graphs(): PausableIterable<{ graph: RowTerm }> {
    const [s, p, o, g] = QUAD_VARIABLES;
    const names: Operation = { type: 'project', variables: [g], input: build.pattern(s, p, o, g) };
    for (const row of this.stream({ type: 'distinct', input: names }, {})) {
      yield row instanceof Pause ? row : { graph: new RowTerm(row['?g']!) };
    }
  }

  /** The pattern for a lookup, or `undefined` if no quad can match. Throws if a term that could match cannot be written in SPARQL. */
  private patternOf(rowTerms: LookupTerm[]): Operation | undefined {
    const keys = rowTerms.map(rowTerm => rowTerm?.term);
    const [s, p, o, g] = keys.map((key, position) => key ?? QUAD_VARIABLES[position]);
    const pattern = build.pattern(s, p, o, g);
    const unwritable = keys.flatMap(key => key && key.termType !== 'DefaultGraph' ? flattenTerm(key) : [])
      .filter(term => !isWritable(term));
    if (!canMatch(pattern) || g.termType === 'Literal' || g.termType === 'Quad' ||
      unwritable.some(term => term.termType === 'BlankNode' && originOf(term)?.endpoint !== this.id)) {
      return undefined;
    }
    if (unwritable.length > 0) {
      throw unwritable[0].termType === 'BlankNode' ?
        new BlankNodeError(this.id, this.url) :
        new Error(`${JSON.stringify(unwritable[0].value)} is not a valid RDF term, and cannot be sent to ${this.url}.`);
    }
    return { type: 'bgp', patterns: [pattern] };
  }

  private toEndpointError(error: unknown): Error {
    const { relay, client: { unfollowedMove } } = this;
    const subject = relay ? `${relay.via.url}, which calls ${this.url},` : this.url;
    const advice = unfollowedMove ? `. It redirects to ${unfollowedMove}. If it has moved there, give that address instead.` : '';
    return new EndpointError(`The SPARQL endpoint ${subject} failed: ${describeError(error)}${advice}`, { cause: error });
  }

  /** A query as it goes over the wire. */
  private textOf(query: Operation): string {
    return this.relay ? this.relay.via.textOf(relayedRequest(query, this.relay.target)) : toSparql(query);
  }

  private pager(pattern: Operation, template: RequestTemplate): Pager {
    const probes = this.connection.isCached ? undefined : this.probes;
    return new Pager((query, carried) => this.request(query, {}, carried), pattern, template, probes, this.rowLimitProbe);
  }

  private async firstRows(patterns: Operation[], template: RequestTemplate, options?: Timed): Promise<(ResultRow | undefined)[]> {
    const results = await this.readAll(() => this.selectInOneResponse(patterns, template, options));
    return patterns.map((_, at) => results.find(({ position }) => position === at)?.row);
  }

  private async readAll<Item>(read: () => PausableIterable<Item>): Promise<Item[]> {
    return detach(withExactNumbers(() => collect(read())), this.options.signal);
  }

  /** The rows of a query that tests the server, just as it writes them. */
  private probe(query: Operation): Promise<ResultRow[]> {
    return this.readAll(() => this.exchange(query, { isProbe: true }));
  }

  /** Sends a query in the form that this server needs, and streams its rows with their exact terms. */
  private* request(query: Operation, options?: Timed, carried?: CarriedProbes): PausableIterable<ResultRow> {
    const { fidelity } = this;
    for (let carriesProbes = carried !== undefined, isDone = false; !isDone; carriesProbes = false) {
      const adapted = yield* fidelity.adapt(query, carriesProbes);
      isDone = true;
      let isChecked = !adapted.isProvisional;
      for (const row of this.exchange(adapted.query, options)) {
        if (!(row instanceof Pause)) {
          carried?.readFrom(row);
          // The first row is usually a marker, which has just answered this. If the query needs both spellings, it is sent again.
          if (!isChecked && (yield* fidelity.keepsSpellingsApart())) {
            isDone = false;
            break;
          }
          isChecked = true;
          if (fidelity.mayBeRounded(row)) {
            yield* fidelity.restore(row, adapted);
          }
        }
        yield row;
      }
    }
  }

  /** Sends a query and streams its rows, with blank node labels that are unique to this response. Closing it early aborts the request. */
  private* exchange(query: Operation, { milliseconds, ...options }: Timed = {}): PausableIterable<ResultRow> {
    const { signal, dataFactory } = this.options;
    signal.throwIfAborted();
    const request = new AbortController();
    const response = nextNumber();
    const relabel = (term: RDF.Term): RDF.Term =>
      term.termType === 'BlankNode' ? dataFactory.blankNode(endpointLabel(this.id, response, term.value)) : term;
    const timer = milliseconds === undefined ? undefined : setTimeout(() => request.abort(), milliseconds);
    this.activeRequests.add(request);
    try {
      const reply = yield* wait(this.client.send(this.textOf(query), request.signal, options));
      // Virtuoso's way of saying that it gave up, with status 200.
      if (reply.headers.get('x-sql-state') === 'S1TAT') {
        throw new IncompleteResultsError('it ran out of time and sent partial results');
      }
      const rows = parseResults(reply, dataFactory);
      try {
        for (const row of rows) {
          yield row instanceof Pause ? row : relabelled(row, relabel);
        }
      } catch (error: unknown) {
        throw error instanceof IncompleteResultsError ? error : new IncompleteResultsError(describeError(error));
      }
      this.activeRequests.delete(request);
    } finally {
      clearTimeout(timer);
      if (this.activeRequests.delete(request)) {
        request.abort();
      }
    }
  }
}
