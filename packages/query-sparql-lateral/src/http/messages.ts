// The messages between the HTTP program's server and its worker processes.
import type { IQueryBody } from '@comunica/actor-init-query';

/** A request, as far as a worker needs it. It is plain data, so it can be sent again to another worker. */
export interface Task {
  /** To answer a query or an update, to give its physical plan, or to give the service description. */
  action: 'answer' | 'plan' | 'describe';
  operation: IQueryBody;
  /** The path and the query string of the request. */
  url: string;
  baseIRI: string;
  accept: string | undefined;
  /** The protocol's parameters that name graphs, such as `default-graph-uri`. */
  graphs: Record<string, string[]>;
  /** Overrides `--unionDefaultGraph`. Only the workbench's routes set it. */
  isUnion?: boolean;
  isHeadOnly: boolean;
  /** Why the request may not be an update. Absent only for a protocol update at a server that allows them. */
  refusalToUpdate?: string;
}

export interface ResponseHead {
  status: number;
  headers: Record<string, string>;
}

/** A piece of a response. A worker sends the next piece only once the server has asked for `more`, so a slow client costs no memory. */
export interface Chunk extends ResponseHead {
  data: Uint8Array;
  isLast: boolean;
}

export type ToWorker =
  | { type: 'start'; id: number; task: Task }
  | { type: 'more'; id: number }
  | { type: 'cancel'; id: number }
  | { type: 'ping' }
  /** Another worker has run an update, so cached sources may be stale. */
  | { type: 'invalidate' };

export type FromWorker =
  | { type: 'ready' }
  | { type: 'unable to start'; message: string }
  | { type: 'chunk'; id: number; chunk: Chunk }
  /** `message` is for the client, and `cause` for the log. */
  | { type: 'failure'; id: number; status: number; message: string; cause?: string }
  /** `isIdle` says that the worker has had no query and next to no work since its last pong. */
  | { type: 'pong'; isIdle: boolean };
