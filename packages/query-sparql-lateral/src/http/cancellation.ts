// Stops a running query. Comunica has no call for that, and destroying a result does not reach an operator such as GROUP BY, which reads
// all its input before it has a result. So an observer notes the stream of each operator, and a cancel destroys them all.
import type { ActorInitQueryBase } from '@comunica/actor-init-query';
import { ActionContext, ActionContextKey, ActionObserver, type IAction } from '@comunica/core';
import type { IQueryOperationResult } from '@comunica/types';

type OperationBus = ActionObserver<IAction, IQueryOperationResult>['bus'];

interface Stream {
  done: boolean;
  destroy: () => void;
  on: (event: 'error', listener: (error: Error) => void) => unknown;
  listenerCount: (event: 'error') => number;
}

/** The streams of one query. */
export class Cancellation {
  private readonly controller = new AbortController();
  private readonly known = new WeakSet<Stream>();
  private streams: Stream[] = [];
  /** A bind join makes a stream for each row, so the finished ones are dropped whenever the list has doubled. */
  private pruneAt = 100;

  /** @param onError Is called with the error of a stream that nothing else listens to, which would otherwise crash the process. */
  public constructor(private readonly onError: (error: Error) => void) {}

  public get signal(): AbortSignal {
    return this.controller.signal;
  }

  public add(stream: Stream): void {
    // An operator may give the stream of its operand as its own.
    if (this.known.has(stream)) {
      return;
    }
    this.known.add(stream);
    stream.on('error', error => stream.listenerCount('error') === 1 && this.onError(error));
    if (this.signal.aborted) {
      stream.destroy();
    } else if (this.streams.push(stream) >= this.pruneAt) {
      this.streams = this.streams.filter(({ done }) => !done);
      this.pruneAt = 2 * this.streams.length + 100;
    }
  }

  public cancel(): void {
    this.controller.abort();
    this.streams.splice(0).forEach(stream => stream.destroy());
  }
}

export const KEY_CANCELLATION: ActionContextKey<Cancellation> = new ActionContextKey('@comunica-lateral/query-sparql-lateral:cancellation');

class StreamObserver extends ActionObserver<IAction, IQueryOperationResult> {
  public constructor(bus: OperationBus) {
    super({ name: 'urn:comunica-lateral:stream-observer', bus });
    bus.subscribeObserver(this);
  }

  public onRun(_actor: unknown, { context }: IAction, output: Promise<IQueryOperationResult>): void {
    output.then((result) => {
      if (result.type === 'bindings' || result.type === 'quads') {
        context.get(KEY_CANCELLATION)?.add(result.type === 'bindings' ? result.bindingsStream : result.quadStream);
      }
    }, () => undefined);
  }
}

/** Makes an engine hand each operator's stream to the {@link Cancellation} in the query's context. */
export function observeStreams({ mediatorQueryProcess }: ActorInitQueryBase): void {
  // A bus reveals its actors only in the replies to an action that it publishes.
  const replies = mediatorQueryProcess.bus.publish({ query: '', context: new ActionContext() });
  const actors: (object & { mediatorQueryOperation?: { bus: OperationBus } })[] = replies.map(({ actor }) => actor);
  new Set(actors.map(actor => actor.mediatorQueryOperation?.bus)).forEach(bus => bus && new StreamObserver(bus));
}
