/** Without a byte-order mark, the zero bytes of the first characters tell. */
function guessEncoding([a, b, c, d]: Uint8Array): string {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) {
    return 'utf-32';
  }
  if ((a === 0xFF && b === 0xFE) || b === 0) {
    return 'utf-16le';
  }
  return (a === 0xFE && b === 0xFF) || a === 0 ? 'utf-16be' : 'utf-8';
}

/**
 * Decodes UTF-8 and UTF-16, a chunk at a time. A legacy encoding is refused: a wrong guess would silently change
 * strings, and so would the parsers, which replace bad bytes.
 */
export class Decoder {
  private encoding?: string;
  private decoder?: TextDecoder;

  /** @param subject How an error names the file. */
  public constructor(private readonly subject: string) {}

  /** Without a chunk, the text ends. */
  public decode(chunk?: Uint8Array): string {
    this.encoding ??= guessEncoding(chunk ?? new Uint8Array());
    try {
      this.decoder ??= new TextDecoder(this.encoding, { fatal: true });
      return this.decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      const found = this.encoding === 'utf-8' ? 'not UTF-8, but probably in a legacy encoding such as Windows-1252 (Latin-1)' :
        this.encoding === 'utf-32' ? 'in UTF-32' : 'broken UTF-16';
      throw new Error(`${this.subject} is ${found}. Save it as UTF-8.`);
    }
  }
}
