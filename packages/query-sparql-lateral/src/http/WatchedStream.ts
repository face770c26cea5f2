// The stream of a result's rows, as a serializer of the HTTP program gets it.
import type * as RDF from '@rdfjs/types';
import { AsyncIterator } from 'asynciterator';

/** After this many rows, the stream lets the event loop run, and looks whether the client is keeping up. */
const ROWS_PER_TURN = 1_000;

/** What the stream and the sender of its chunks tell each other. */
export interface Flow {
  /** Whether the result has had a row. Until then, the body has only a format's preamble. */
  hasRows: boolean;
  /** Is set while the sender has a full chunk that the client is not ready for. */
  heldUp?: Promise<unknown>;
  onError: (error: Error) => void;
}

/**
 * It mends two habits of Comunica's serializers. They read all rows whether or not anyone reads their text, so this stream withholds rows
 * from them. And they may have no listener yet when an error comes, which would crash the process, so an error goes to `onError` instead.
 */
export class WatchedStream<Item> extends AsyncIterator<Item> {
  private allowed = ROWS_PER_TURN;

  public constructor(private readonly source: RDF.ResultStream<Item> & { done: boolean; ended: boolean }, private readonly flow: Flow) {
    super();
    source.on('error', flow.onError).on('end', () => this.close()).on('readable', () => this.readable = true);
    this.readable = true;
    if (source.ended) {
      this.close();
    } else if (source.done) {
      flow.onError(new Error('The query\'s result was lost before it could be read.'));
    }
  }

  public override read(): Item | null {
    const item = this.allowed > 0 ? this.source.read() : null;
    this.readable = item !== null;
    if (item !== null) {
      this.flow.hasRows = true;
      if (--this.allowed === 0) {
        setImmediate(() => void this.allowMore());
      }
    }
    return item;
  }

  private async allowMore(): Promise<void> {
    await this.flow.heldUp;
    this.allowed = ROWS_PER_TURN;
    this.readable = true;
  }
}
