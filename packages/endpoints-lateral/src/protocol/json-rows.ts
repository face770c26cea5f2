// Cuts the rows out of SPARQL results in JSON as their text arrives, so that `JSON.parse` can read them. For 100,000 rows that takes
// 250 ms, and the streaming parser of `sparqljson-parse` 760 ms.

const [QUOTE, BACKSLASH, OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET, CLOSE_BRACKET] = [...'"\\{}[]'].map(each => each.charCodeAt(0));
/** How many objects and arrays are open between two rows: the document, its `results`, and their `bindings`. */
const DEPTH_BETWEEN_ROWS = 3;
const BEFORE_ROWS = /"bindings"\s*:\s*\[$/u;

/** Whether an odd number of backslashes comes before a position. */
function isEscaped(text: string, position: number): boolean {
  let start = position;
  while (start > 0 && text.charCodeAt(start - 1) === BACKSLASH) {
    start--;
  }
  return (position - start) % 2 === 1;
}

/** The position of the quote that ends a string, or the length of the text if the string goes on. */
function closingQuote(text: string, from: number): number {
  let position = text.indexOf('"', from);
  while (position >= 0 && isEscaped(text, position)) {
    position = text.indexOf('"', position + 1);
  }
  return position < 0 ? text.length : position;
}

/** Finds the elements of `results.bindings` in the pieces of a document. It follows the nesting, and leaves the rest to `JSON.parse`. */
export class JsonRowSplitter {
  private depth = 0;
  private inString = false;
  private inRows = false;
  private hasGivenRows = false;
  /** The text so far, without the rows. */
  private frame = '';
  /** The text after the last complete row. */
  private unfinished = '';
  /** A backslash at the end of the last piece, which belongs with the first character of the next. */
  private backslash = '';

  /** The names in the document's head, once that has come. */
  public get variables(): string[] | undefined {
    const list = /"vars"\s*:\s*(\[[^\]]*\])/u.exec(this.frame)?.[1];
    return list === undefined ? undefined : JSON.parse(list) as string[];
  }

  /** Takes the next piece of text, and gives the rows that it completes. Throws if they are not JSON. */
  public add(piece: string): unknown[] {
    const text = this.takeWholeEscapes(piece);
    const rows: unknown[][] = [];
    let { depth, inString } = this;
    // The text before `start` has been dealt with, and that before `end` has only complete rows.
    let [start, end] = [0, 0];
    for (let position = 0; position < text.length; position++) {
      const code = text.charCodeAt(position);
      if (inString || code === QUOTE) {
        position = closingQuote(text, inString ? position : position + 1);
        inString = position === text.length;
      } else if (code === OPEN_BRACE || code === OPEN_BRACKET) {
        if (++depth === DEPTH_BETWEEN_ROWS) {
          this.frame += text.slice(start, position + 1);
          this.inRows = !this.hasGivenRows && BEFORE_ROWS.test(this.frame);
          start = position + 1;
        }
      } else if ((code === CLOSE_BRACE || code === CLOSE_BRACKET) && --depth <= DEPTH_BETWEEN_ROWS && this.inRows) {
        end = position + 1;
        if (depth < DEPTH_BETWEEN_ROWS) {
          rows.push(this.parse(text.slice(start, position)));
          [start, this.inRows] = [position, false];
        }
      }
    }
    Object.assign(this, { depth, inString });
    if (this.inRows && end > start) {
      rows.push(this.parse(text.slice(start, end)));
      start = end;
    }
    this[this.inRows ? 'unfinished' : 'frame'] += text.slice(start);
    return rows.length === 1 ? rows[0] : rows.flat();
  }

  /** Whether the text so far is a whole document with results. */
  public isComplete(): boolean {
    try {
      const { results } = JSON.parse(this.frame) as { results?: { bindings?: unknown[] } };
      return Array.isArray(results?.bindings) && results.bindings.length === 0;
    } catch {
      return false;
    }
  }

  private takeWholeEscapes(piece: string): string {
    const text = this.backslash + piece;
    this.backslash = isEscaped(text, text.length) ? '\\' : '';
    return this.backslash ? text.slice(0, -1) : text;
  }

  /** Parses the unfinished text with its continuation. After earlier rows it starts with a comma, so a dummy row goes before it. */
  private parse(rest: string): unknown[] {
    const rows = (JSON.parse(`[${this.hasGivenRows ? '0' : ''}${this.unfinished}${rest}]`) as unknown[]).slice(Number(this.hasGivenRows));
    this.unfinished = '';
    this.hasGivenRows ||= rows.length > 0;
    return rows;
  }
}
