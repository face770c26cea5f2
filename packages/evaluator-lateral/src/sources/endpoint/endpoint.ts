import { toSparql } from '@comunica-lateral/algebra-lateral';
import {
  build, canMatch, flattenTerm, type From, isWritable, mapTerm, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { Atom } from '../../rows/atom';
import { BlankNodeError, endpointLabel, endpointOf, nextNumber } from '../../rows/blank-nodes';
import { BoundedCache } from '../../rows/cache';
import { collect, detach, type Flow, Pause, wait } from '../../rows/flow';
import { rowKey } from '../../rows/row';
import { readStream } from '../../rows/streams';
import type { Settings } from '../settings';
import { type Key, type Match, OPEN } from '../source';
import { Batcher, type Kind, RowCap } from './batcher';
import { Client, type Connection, Refusal } from './client';
import { PROBE, streamRequest } from './requests';
import { parseResults, type ResultRow } from './results';

/** Whether each endpoint has LATERAL, by URL. An engine keeps this between queries. */
export type ProbeMemory = Map<string, Promise<boolean>>;

export interface EndpointOptions {
  settings: Settings;
  dataFactory: RDF.DataFactory;
  probes: ProbeMemory;
  /** Aborted when the query stops. */
  signal: AbortSignal;
}

function describeError(error: unknown): string {
  const { message, cause } = error as Error;
  return cause instanceof Error && cause.message ? `${message} (${cause.message})` : message;
}

/** A SPARQL endpoint, for the length of one query. */
export class Endpoint {
  public readonly url: string;
  public readonly id = nextNumber();
  private readonly client: Client;
  private readonly batcher: Batcher;
  private readonly lookups: Kind = {};
  private readonly kinds = new Map<Kind, BoundedCache<ResultRow[] | Promise<ResultRow[]>>>();
  private readonly requests = new Set<AbortController>();

  public constructor(connection: Connection, private readonly options: EndpointOptions) {
    this.url = connection.url;
    this.client = new Client(connection);
    this.batcher = new Batcher(query => this.readAll(query), options.settings);
    options.signal.addEventListener('abort', () => this.requests.forEach(request => request.abort()));
  }

  public async hasLateral(): Promise<boolean> {
    const { settings: { lateralEndpoints }, probes } = this.options;
    if (lateralEndpoints !== 'probe') {
      return lateralEndpoints === 'always';
    }
    if (!probes.has(this.url)) {
      probes.set(this.url, this.readAll(PROBE, [500]).then(rows => rows[0]?.['?right']?.value === '1', (error: unknown) => {
        // Standard SPARQL is right for any endpoint. Only an answer about the query itself is worth remembering.
        if (!(error instanceof Refusal && [400, 422, 500, 501].includes(error.status))) {
          probes.delete(this.url);
        }
        return false;
      }));
    }
    return probes.get(this.url)!;
  }

  /** The solutions of a pattern, fetched in a batch with others. Those with the same key are fetched once. */
  public* ask(kind: Kind, key: string | undefined, pattern: Operation): Flow<ResultRow> {
    if (!this.kinds.has(kind)) {
      this.kinds.set(kind, new BoundedCache(rows => rows instanceof Promise ? 0 : rows.length));
    }
    const cache = this.kinds.get(kind)!;
    let answer = key === undefined ? undefined : cache.get(key);
    if (!answer) {
      answer = this.batcher.ask(kind, pattern).then((rows) => {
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
      throw this.failure(error);
    }
  }

  /** The solutions of a pattern, in a request of their own, as they arrive. */
  public* stream(pattern: Operation, from: From | undefined): Flow<ResultRow> {
    const { query, tag } = streamRequest(pattern, from);
    let [rows, markers] = [0, 0];
    for (const row of this.select(query)) {
      if (row instanceof Pause || row[tag]?.value === '1') {
        rows += Number(!(row instanceof Pause));
        yield row;
      } else {
        markers++;
      }
    }
    if (markers < 2) {
      throw this.failure(new RowCap(rows + markers));
    }
  }

  /** The results of a query that is sent as it is. Only a header can tell that they were cut short. */
  public* select(query: Operation): Flow<ResultRow> {
    try {
      yield* this.request(query, [], true);
    } catch (error: unknown) {
      throw this.failure(error);
    }
  }

  public* match(subject: Key, predicate: Key, object: Key, graph: Key, limit?: number): Flow<Match> {
    const atoms = [subject, predicate, object, graph];
    const keys = atoms.map(atom => atom?.term);
    const [s, p, o, g] = keys.map((key, position) => key ?? OPEN[position]);
    const pattern = build.pattern(s, p, o, g);
    const unwritable = keys.flatMap(key => key && key.termType !== 'DefaultGraph' ? flattenTerm(key) : [])
      .filter(term => !isWritable(term));
    if (!canMatch(pattern) || g.termType === 'Literal' || g.termType === 'Quad' ||
      unwritable.some(term => term.termType === 'BlankNode' && endpointOf(term) !== this.id)) {
      return;
    }
    if (unwritable.length > 0) {
      throw unwritable[0].termType === 'BlankNode' ?
        new BlankNodeError(this.url) :
        new Error(`${JSON.stringify(unwritable[0].value)} is not a valid RDF term, and cannot be sent to ${this.url}.`);
    }
    const bgp: Operation = { type: 'bgp', patterns: [pattern] };
    const question: Operation = limit ? { type: 'slice', input: bgp, start: 0, length: limit } : bgp;
    for (const row of this.ask(this.lookups, `${limit} ${rowKey(atoms, [0, 1, 2, 3])}`, question)) {
      yield row instanceof Pause ?
        row :
        {
          subject: subject ?? new Atom(row['?s']!),
          predicate: predicate ?? new Atom(row['?p']!),
          object: object ?? new Atom(row['?o']!),
          graph: graph ?? new Atom(row['?g']!),
        };
    }
  }

  public* graphs(): Flow<{ graph: Atom }> {
    const [s, p, o, g] = OPEN;
    const names: Operation = { type: 'project', variables: [g], input: build.pattern(s, p, o, g) };
    for (const row of this.stream({ type: 'distinct', input: names }, undefined)) {
      yield row instanceof Pause ? row : { graph: new Atom(row['?g']!) };
    }
  }

  private failure(error: unknown): Error {
    return new Error(`The SPARQL endpoint ${this.url} failed: ${describeError(error)}`, { cause: error });
  }

  private async readAll(query: Operation, expected: number[] = []): Promise<ResultRow[]> {
    return detach(collect(this.request(query, expected, false)), this.options.signal);
  }

  private* request(query: Operation, expected: number[], mustBeWhole: boolean): Flow<ResultRow> {
    const { signal, dataFactory } = this.options;
    signal.throwIfAborted();
    const request = new AbortController();
    const response = nextNumber();
    const relabel = (term: RDF.Term): RDF.Term =>
      term.termType === 'BlankNode' ? dataFactory.blankNode(endpointLabel(this.id, response, term.value)) : term;
    this.requests.add(request);
    let rows = 0;
    try {
      const reply = yield* wait(this.client.send(toSparql(query), request.signal, expected));
      // Virtuoso's ways of saying that it gave up, with status 200.
      if (reply.headers.get('x-sql-state') === 'S1TAT') {
        throw new Error('it ran out of time and sent partial results');
      }
      const cap = Number(reply.headers.get('x-sparql-maxrows') ?? Number.POSITIVE_INFINITY);
      for (const row of readStream(parseResults(reply, dataFactory))) {
        if (!(row instanceof Pause)) {
          rows++;
          Object.keys(row).forEach(name => row[name] = mapTerm(row[name]!, relabel));
        }
        yield row;
      }
      if (mustBeWhole && rows >= cap) {
        throw new RowCap(rows);
      }
      this.requests.delete(request);
    } finally {
      if (this.requests.delete(request)) {
        request.abort();
      }
    }
  }
}
