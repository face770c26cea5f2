// Streams of bytes as async iterables, which work in both Node and browsers.
export type Chunks = AsyncIterable<Uint8Array>;

export function concat(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((offset, part) => (whole.set(part, offset), offset + part.length), 0);
  return whole;
}

/**
 * Reads the start of a stream without consuming it. Gives at least `length` bytes, if there are that many, and a stream of all the bytes,
 * whose first chunk is that start.
 */
export async function peek(chunks: Chunks, length: number): Promise<[Uint8Array, Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head: Uint8Array = new Uint8Array();
  while (head.length < length) {
    const { done, value } = await iterator.next();
    if (done) {
      break;
    }
    head = concat([head, value]);
  }
  async function* whole(): Chunks {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: (): AsyncIterator<Uint8Array> => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [head, whole()];
}
