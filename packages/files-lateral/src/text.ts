/** Without a byte-order mark, the zero bytes of the first characters tell. Only XML declares a legacy encoding. */
function findEncoding(start: Uint8Array): string {
  const [a, b, c, d] = start;
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) {
    return 'utf-32';
  }
  if ((a === 0xFF && b === 0xFE) || b === 0) {
    return 'utf-16le';
  }
  const text = String.fromCodePoint(...start.subarray(0, 200));
  const declared = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/u.exec(text)?.[1].toLowerCase();
  return (a === 0xFE && b === 0xFF) || a === 0 ? 'utf-16be' : declared && !declared.startsWith('utf-16') ? declared : 'utf-8';
}

/** Node 20 reads this encoding as Latin-1, which has control characters in these places. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ';

/**
 * Decodes a text, a chunk at a time. A legacy encoding that is not declared is refused: a wrong guess would silently
 * change strings, and so would the parsers, which replace bad bytes.
 */
export class Decoder {
  private encoding?: string;
  private decoder?: TextDecoder;

  /** Without a chunk, the text ends. */
  public decode(chunk?: Uint8Array): string {
    const encoding = this.encoding ??= findEncoding(chunk ?? new Uint8Array());
    try {
      this.decoder ??= new TextDecoder(encoding, { fatal: true });
      const text = this.decoder.decode(chunk, { stream: chunk !== undefined });
      return this.decoder.encoding === 'windows-1252' ? text.replaceAll(/[\u0080-\u009F]/gu, each => WINDOWS_1252[each.codePointAt(0)! - 0x80]) : text;
    } catch {
      const found = encoding === 'utf-8' ? 'not UTF-8, but probably in a legacy encoding such as Windows-1252 (Latin-1)' :
        this.decoder ? `broken ${encoding.toUpperCase()}` : `in ${encoding.toUpperCase()}, which cannot be read`;
      throw new Error(`It is ${found}. Save it as UTF-8.`);
    }
  }
}
