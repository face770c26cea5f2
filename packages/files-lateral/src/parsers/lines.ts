// Reads N-Triples or N-Quads for a lenient query, which skips only the lines that are bad.
import type * as RDF from '@rdfjs/types';
import { Parser } from 'n3';
import { type Chunks, concat } from '../chunks';

const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];
/** Lines are parsed in stretches of about this size. A stretch with a fault is parsed again, line by line. */
const STRETCH_BYTES = 4_096;

const isLineEnd = (byte: number): boolean => byte === LINE_FEED || byte === CARRIAGE_RETURN;

let documents = 0;

/** The lines of a stream, each with its end, in short lists. */
async function* stretchesOf(chunks: Chunks): AsyncIterable<Uint8Array[]> {
  let unfinished: Uint8Array[] = [];
  for await (const chunk of chunks) {
    let [lines, start, stretchStart] = [[] as Uint8Array[], 0, 0];
    for (let end = 1; end <= chunk.length; end++) {
      if (isLineEnd(chunk[end - 1])) {
        lines.push(unfinished.length > 0 ? concat([...unfinished, chunk.subarray(start, end)]) : chunk.subarray(start, end));
        [unfinished, start] = [[], end];
        if (end - stretchStart > STRETCH_BYTES) {
          yield lines;
          [lines, stretchStart] = [[], end];
        }
      }
    }
    unfinished.push(chunk.subarray(start));
    yield lines;
  }
  yield [concat(unfinished)];
}

export async function* readGoodLines(
  chunks: Chunks,
  mediaType: string,
  factory: RDF.DataFactory,
  warn: (message: string) => void,
): AsyncIterable<RDF.Quad> {
  const options = { format: mediaType, factory, blankNodePrefix: `lenient${documents++}_` };
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let [lineNumber, lastByte, skipped, firstFault] = [0, 0, 0, ''];

  /** The quads of some lines, or why they have none. */
  function parse(lines: Uint8Array[]): RDF.Quad[] | string {
    let text: string | undefined;
    try {
      text = decoder.decode(concat(lines));
      return new Parser(options).parse(text);
    } catch (error: unknown) {
      return text === undefined ? 'It is not UTF-8.' : (error as Error).message.replace(/ on line \d+/u, '');
    }
  }

  function count(line: Uint8Array): void {
    lineNumber += Number(!(lastByte === CARRIAGE_RETURN && line[0] === LINE_FEED));
    lastByte = line.at(-1)!;
  }

  for await (const lines of stretchesOf(chunks)) {
    const all = parse(lines);
    if (typeof all !== 'string') {
      lines.forEach(count);
      yield* all;
      continue;
    }
    for (const line of lines) {
      count(line);
      const quads = parse([line]);
      if (typeof quads !== 'string') {
        yield* quads;
      } else if (skipped++ === 0) {
        firstFault = `line ${lineNumber}: ${quads}`;
      }
    }
  }
  if (skipped > 0) {
    warn(skipped === 1 ? `1 bad line was skipped, which is ${firstFault}` : `${skipped} bad lines were skipped. The first is ${firstFault}`);
  }
}
