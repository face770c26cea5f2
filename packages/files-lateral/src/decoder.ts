// Detects the character encoding of a file, and decodes its bytes to text.
/**
 * The encoding of a text, from its first bytes. UTF-16 and UTF-32 show by a byte-order mark, or by the zero bytes in their first
 * characters. A legacy encoding is only known from an XML declaration. Anything else is taken as UTF-8.
 */
function findEncoding(start: Uint8Array): string {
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
  const text = String.fromCodePoint(...start.subarray(0, 200));
  const declared = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/u.exec(text)?.[1].toLowerCase();
  return declared && !declared.startsWith('utf-16') ? declared : 'utf-8';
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

  /** Decodes the next chunk. A call without a chunk marks the end of the text. */
  public decode(chunk?: Uint8Array): string {
    const encoding = this.encoding ??= findEncoding(chunk ?? new Uint8Array());
    try {
      this.decoder ??= new TextDecoder(encoding, { fatal: true });
      const text = this.decoder.decode(chunk, { stream: chunk !== undefined });
      return this.decoder.encoding === 'windows-1252' ? repairWindows1252(text) : text;
    } catch {
      const found = encoding === 'utf-8' ? 'not UTF-8, but probably in a legacy encoding such as Windows-1252 (Latin-1)' :
        this.decoder ? `broken ${encoding.toUpperCase()}` : `in ${encoding.toUpperCase()}, which cannot be read`;
      throw new Error(`It is ${found}. Save it as UTF-8.`);
    }
  }
}
