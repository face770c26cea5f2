// Streams of bytes as async iterables, which work in both Node and browsers.
export type Chunks = AsyncIterable<Uint8Array>;

/**
 * Reads the start of a stream without consuming it. Gives at least `length` bytes, if there are that many, and a stream of all the bytes,
 * whose first chunk is that start.
 */
export async function peek(chunks: Chunks, length: number): Promise<[Uint8Array, Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head = new Uint8Array();
  while (head.length < length) {
    const { done, value } = await iterator.next();
    if (done) {
      break;
    }
    const longer = new Uint8Array(head.length + value.length);
    longer.set(head);
    longer.set(value, head.length);
    head = longer;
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
