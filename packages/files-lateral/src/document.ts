// Turns unpacked bytes into the text and the format of an RDF document. This file also runs in browsers.
import { checkFor } from './checks';
import { type Chunks, peek } from './chunks';
import { decodeChunks, encodingOf, HEAD_BYTES, headOf } from './decode';
import { foreignFormatError, refuseForeignXmlOrJson } from './foreign-formats';
import { chooseFormat, findFormat } from './format';

export interface Document {
  /** The media type. */
  format: string;
  /** The start of the text. */
  head: string;
  text: AsyncIterable<string>;
  /** The bytes of a document in UTF-8, unchecked. Only this or `text` can be read. */
  utf8?: Chunks;
  /** What to say if the text cannot be decoded or parsed, since it starts as a format that is not read. */
  ifUnreadable?: Error;
}

/**
 * Reads unpacked bytes as an RDF document.
 * @param choice The format, if the user has named one. Otherwise it is detected from `name` and the start of the text.
 */
export async function readDocument(name: string, bytes: Chunks, choice?: unknown): Promise<Document> {
  const [start, chunks] = await peek(bytes, HEAD_BYTES);
  const encoding = encodingOf(start);
  const head = headOf(start, encoding);
  const format = choice === undefined ? findFormat(name, head) : chooseFormat(choice);
  if (choice === undefined) {
    refuseForeignXmlOrJson(head, format);
  }
  async function* text(): AsyncIterable<string> {
    const check = choice === undefined ? checkFor(format) : undefined;
    for await (const part of decodeChunks(chunks, encoding)) {
      check?.add(part);
      yield part;
    }
    check?.end();
  }
  return { format, head, text: text(), utf8: encoding === 'utf-8' ? chunks : undefined, ifUnreadable: foreignFormatError(head) };
}
