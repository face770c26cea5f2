// Aborts the HTTP requests of cancelled queries, at a moment when that cannot hurt another query.
import { subscribe } from 'node:diagnostics_channel';

interface RequestEvent {
  request: { method: string; path: string };
}

/** The reason for each abort. A response that a failed query has left unread throws it with no listener, which does no harm. */
export const ABANDONED: Error = new DOMException('The query was stopped.', 'AbortError');

/**
 * Queries share the loading of a document, and its request has the abort signal of the query that came first. So nothing is aborted while a
 * document is on its way and some query runs. Until then a cancelled query sends no new requests, as its streams are destroyed.
 */
export class AbandonedRequests {
  private readonly controllers: AbortController[] = [];
  /** The unfinished requests that are not SPARQL queries. */
  private readonly documents = new Set<object>();

  public constructor(private readonly hasRuns: () => boolean) {
    const onStart = ({ request }: RequestEvent): unknown =>
      request.method === 'GET' && !/[?&]query=/u.test(request.path) && this.documents.add(request);
    const onEnd = ({ request }: RequestEvent): boolean => this.documents.delete(request);
    subscribe('undici:request:create', event => onStart(event as RequestEvent));
    ['trailers', 'error'].forEach(name => subscribe(`undici:request:${name}`, event => onEnd(event as RequestEvent)));
  }

  /** Is called at the end of each run, with its controller if it has not finished by itself. */
  public onRunEnd(controller: AbortController | undefined): void {
    this.controllers.push(...controller ? [controller] : []);
    if (this.documents.size === 0 || !this.hasRuns()) {
      this.controllers.splice(0).forEach(each => each.abort(ABANDONED));
    }
  }
}
