// Turns bytes into text, in the encoding that they are declared to have. This file also runs in browsers.
import type { Chunks } from './chunks';

/** How much of a file is looked at to find its encoding and its format. */
export const HEAD_BYTES = 65_536;

/** Each mark is written a character for a byte. */
const BYTE_ORDER_MARKS = [
  ['\xFF\xFE\0\0', 'utf-32'], ['\0\0\xFE\xFF', 'utf-32'], ['\xEF\xBB\xBF', 'utf-8'], ['\xFF\xFE', 'utf-16le'], ['\xFE\xFF', 'utf-16be'],
];
const XML_DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/u;
const HTML_DECLARATION = /^\s*<(?:!doctype html|html|head|(?=meta))[^]*?meta\s[^>]*?charset\s*=\s*["']?\s*([\w.:-]+)/iu;

/** The encoding that a byte-order mark, a declaration in XML, a header's `charset` or HTML names. Without any, it is UTF-8. */
export function encodingOf(start: Uint8Array, charset?: string): string {
  const text = new TextDecoder('latin1').decode(start.subarray(0, HEAD_BYTES));
  const markup = text.replaceAll(/<!--[^]*?(?:-->|$)/gu, '');
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
  const declared = (pattern: RegExp): string | undefined => pattern.exec(markup)?.[1].replace(/^utf-16.*/iu, 'utf-8');
  const marked = BYTE_ORDER_MARKS.find(([mark]) => text.startsWith(mark))?.[1];
  return (marked ?? declared(XML_DECLARATION) ?? charset ?? declared(HTML_DECLARATION) ?? 'utf-8').toLowerCase();
}

/**
 * Gives a function that decodes a text, a chunk at a time. A call without a chunk marks the end. Bytes that are not in the encoding are an
 * error, since replacing them would silently change strings.
 * @param advice What an error tells the user to do.
 */
function decoderOf(encoding: string, options: { advice?: string; fatal?: boolean } = {}): (chunk?: Uint8Array) => string {
  const { advice = 'Save it as UTF-8', fatal = true } = options;
  let decoder: TextDecoder | undefined;
  return (chunk) => {
    try {
      decoder ??= new TextDecoder(encoding, { fatal });
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      const found = encoding === 'utf-8' ? 'not UTF-8, but probably in a legacy encoding such as Windows-1252 (Latin-1)' :
        decoder ? `broken ${encoding.toUpperCase()}` : `in ${encoding.toUpperCase()}, which cannot be read`;
      throw new Error(`It is ${found}. ${advice}.`);
    }
  };
}

export function decodeWhole(bytes: Uint8Array): string {
  const decode = decoderOf(encodingOf(bytes));
  return decode(bytes) + decode();
}

export async function* decodeChunks(chunks: Chunks, encoding: string, advice?: string): AsyncIterable<string> {
  const decode = decoderOf(encoding, { advice });
  for await (const chunk of chunks) {
    yield decode(chunk);
  }
  yield decode();
}

/** The start of a text, for finding its format. Bad bytes are replaced. */
export function headOf(start: Uint8Array, encoding: string): string {
  return decoderOf(encoding, { fatal: false })(start.subarray(0, HEAD_BYTES));
}
