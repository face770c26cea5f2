// Turns unpacked bytes into the text and the format of an RDF document. This file also runs in browsers.
import { checkFor } from './checks';
import { type Chunks, peek } from './chunks';
import { chooseFormat, findFormat } from './format';
import { Decoder } from './decoder';

const HEAD_BYTES = 65_536;

export interface Document {
  /** The media type. */
  format: string;
  /** The start of the text. */
  head: string;
  text: AsyncIterable<string>;
}

/**
 * Reads unpacked bytes as an RDF document.
 * @param choice The format, if the user has named one. Otherwise it is detected from `name` and the start of the text.
 */
export async function readDocument(name: string, bytes: Chunks, choice?: unknown): Promise<Document> {
  const [start, chunks] = await peek(bytes, HEAD_BYTES);
  if (String.fromCodePoint(...start.subarray(257, 262)) === 'ustar') {
    throw new Error('It is a tar archive. Unpack it, and name its files as sources.');
  }
  const head = new Decoder().decode(start.subarray(0, HEAD_BYTES));
  const format = choice === undefined ? findFormat(name, head) : chooseFormat(choice);
  async function* text(): AsyncIterable<string> {
    const decoder = new Decoder();
    const check = checkFor(format);
    for await (const chunk of chunks) {
      const part = decoder.decode(chunk);
      check?.add(part);
      yield part;
    }
    decoder.decode();
    check?.end();
  }
  return { format, head, text: text() };
}
