// Turns the stream of a result into a stream of text that keeps to backpressure, whoever writes it.
import { nextTurn } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import { AsyncIterator } from 'asynciterator';
import { PassThrough } from 'readable-stream';
import type { Writer } from './writer';

/** After this many items, the event loop gets a turn, and the next ones wait until the text so far has been read. */
const ITEMS_PER_TURN = 256;

/** The items of a result. Comunica's serializers read all that they can get, whether or not anyone reads their text. */
class PacedItems<Item> extends AsyncIterator<Item> {
  private allowed = ITEMS_PER_TURN;

  public constructor(private readonly source: AsyncIterator<Item>, private readonly output: PassThrough) {
    super();
    source.on('end', () => this.close()).on('readable', () => this.readable = true);
    this.readable = true;
    if (source.ended) {
      this.close();
    }
  }

  public override read(): Item | null {
    const item = this.allowed > 0 ? this.source.read() : null;
    this.readable = item !== null;
    if (item !== null && --this.allowed === 0) {
      void nextTurn().then(() => this.output.writableNeedDrain ? this.output.once('drain', () => this.allowMore()) : this.allowMore());
    }
    return item;
  }

  private allowMore(): void {
    this.allowed = ITEMS_PER_TURN;
    this.readable = true;
  }
}

/**
 * The text of a result. An error of the result is an error of the text, and closing the text stops the result.
 * @param write Starts to write some items to `output`, which it ends after the last.
 */
export async function pacedText<Item>(
  source: AsyncIterator<Item>,
  write: (items: AsyncIterator<Item>, output: PassThrough) => Promise<void>,
): Promise<NodeJS.ReadableStream> {
  if (source.destroyed) {
    throw new Error('The query\'s result was lost before it could be read.');
  }
  const output = new PassThrough().on('close', () => source.destroy());
  // Until the caller has the text, an error has no listener there, and would crash the process.
  let fail: (error: Error) => void;
  const failure = new Promise<never>((_resolve, reject) => fail = reject);
  source.on('error', (error: Error) => fail(error));
  await Promise.race([write(new PacedItems(source, output), output), failure]).catch((error: unknown) => {
    output.destroy();
    throw error;
  });
  failure.catch((error: Error) => output.destroy(error));
  return output as NodeJS.ReadableStream & PassThrough;
}

/** Writes items with one of our writers. */
export function writeItems<Item>(writer: Writer<Item>, items: AsyncIterator<Item>, output: PassThrough): void {
  output.write(writer.head);
  items.on('end', () => output.end(writer.tail())).on('data', (item: Item) => {
    try {
      output.write(writer.item(item));
    } catch (error: unknown) {
      items.destroy();
      output.destroy(error as Error);
    }
  });
}
