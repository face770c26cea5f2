// Detects the character encoding of a file, and decodes its bytes to text.
import { concat } from './chunks';

/** How much of a file is looked at to find its encoding and its format. */
export const HEAD_BYTES = 65_536;

export interface DecoderOptions {
  /** The encoding, if it is known for certain. */
  encoding?: string;
  /** The encoding that an HTTP header names. */
  charset?: string;
  /** The text is someone else's, which changes the advice in an error. */
  isOnWeb?: boolean;
  /** Invalid bytes become U+FFFD, and are no error. */
  replacesFaults?: boolean;
}

function isSupported(encoding: string): boolean {
  try {
    return Boolean(new TextDecoder(encoding));
  } catch {
    return false;
  }
}

/** Whether some bytes are UTF-8, and more than ASCII. Text in a legacy encoding hardly ever is. */
function isPlainlyUtf8(start: Uint8Array): boolean {
  try {
    return /[^\p{ASCII}]/u.test(new TextDecoder('utf-8', { fatal: true }).decode(start, { stream: true }));
  } catch {
    return false;
  }
}

/** The encoding that a header or HTML names. UTF-8 often comes with an old declaration or a server's default, and overrules it. */
function declaredEncoding(start: Uint8Array, text: string, charset: string | undefined): string | undefined {
  const isHtml = /^\s*<(?:[!?]|(?:html|head|meta|title)[\s>])/iu.test(text) && !/^\s*<\?xml[^]*<(?:\w+:)?RDF\s/u.test(text);
  const declared = charset ?? (isHtml ? /<meta\s[^>]*?charset\s*=\s*["']?\s*([\w.:-]+)/iu.exec(text)?.[1] : undefined);
  return declared && isSupported(declared) && !isPlainlyUtf8(start) ? declared : undefined;
}

/**
 * The encoding of a text, from its first bytes. UTF-16 and UTF-32 show by a byte-order mark, or by the zero bytes in their first
 * characters. A legacy encoding is only known from a header, or a declaration in XML or HTML. Anything else is taken as UTF-8.
 */
export function findEncoding(start: Uint8Array, charset?: string): string {
  const [a, b, c, d] = start;
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) {
    return 'utf-32';
  }
  if ((a === 0xFF && b === 0xFE) || b === 0) {
    return 'utf-16le';
  }
  if ((a === 0xFE && b === 0xFF) || a === 0) {
    return 'utf-16be';
  }
  const text = new TextDecoder('latin1').decode(start.subarray(0, HEAD_BYTES));
  const declared = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/u.exec(text)?.[1] ?? declaredEncoding(start, text, charset);
  return declared && !/^utf-16/iu.test(declared) ? declared.toLowerCase() : 'utf-8';
}

/** The characters 0x80 to 0x9F of Windows-1252. Node 20 decodes that encoding as Latin-1, which has control characters there. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ';

function repairWindows1252(text: string): string {
  return text.replaceAll(/[\u0080-\u009F]/gu, each => WINDOWS_1252[each.codePointAt(0)! - 0x80]);
}

/**
 * Decodes a text, a chunk at a time. A legacy encoding that is not declared is an error, because a wrong guess would silently change
 * strings. So would leaving the bytes to the parsers, which replace those that are invalid.
 */
export class Decoder {
  private encoding?: string;
  private decoder?: TextDecoder;
  /** Set while a header names a legacy encoding, and all text so far has been ASCII, which does not show whether the header is right. */
  private undecided?: Uint8Array;

  public constructor(private readonly options: DecoderOptions = {}) {
    this.encoding = options.encoding;
  }

  /** Decodes the next chunk. A call without a chunk marks the end of the text. */
  public decode(chunk?: Uint8Array): string {
    if (this.encoding === undefined) {
      const start = chunk ?? new Uint8Array();
      this.encoding = findEncoding(start, this.options.charset);
      // ISO-2022 writes all its characters with the bytes of ASCII.
      this.undecided = !/^(?:utf|iso-2022)/u.test(this.encoding) && findEncoding(start) === 'utf-8' ? new Uint8Array() : undefined;
    }
    if (!this.undecided) {
      return this.decodeAs(this.encoding, chunk, chunk === undefined);
    }
    const bytes = concat([this.undecided, chunk ?? new Uint8Array()]);
    const first = bytes.findIndex(byte => byte > 0x7F);
    // A character of UTF-8 has up to four bytes, and the chunk may end inside the first.
    if (chunk && (first < 0 || bytes.length - first < 4)) {
      this.undecided = bytes.subarray(first < 0 ? bytes.length : first);
      return new TextDecoder().decode(bytes.subarray(0, bytes.length - this.undecided.length));
    }
    [this.encoding, this.undecided] = [isPlainlyUtf8(bytes) ? 'utf-8' : this.encoding, undefined];
    return this.decodeAs(this.encoding, bytes, chunk === undefined);
  }

  private decodeAs(encoding: string, bytes: Uint8Array | undefined, isLast: boolean): string {
    try {
      this.decoder ??= new TextDecoder(encoding, { fatal: !this.options.replacesFaults });
      const text = this.decoder.decode(bytes, { stream: !isLast });
      return this.decoder.encoding === 'windows-1252' ? repairWindows1252(text) : text;
    } catch {
      const found = encoding === 'utf-8' ? 'not UTF-8, but probably in a legacy encoding such as Windows-1252 (Latin-1)' :
        this.decoder ? `broken ${encoding.toUpperCase()}` : `in ${encoding.toUpperCase()}, which cannot be read`;
      throw new Error(`It is ${found}. ${this.options.isOnWeb ? 'Its server must name its charset, or send UTF-8' : 'Save it as UTF-8'}.`);
    }
  }
}
