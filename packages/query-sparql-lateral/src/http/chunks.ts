// Cuts a response's body into the chunks that a worker sends to the server.

const CHUNK_BYTES = 2 ** 16;
/** A query can only run again if it has sent nothing. So the first chunk is large enough to hold most results whole. */
const FIRST_CHUNK_BYTES = 2 ** 20;
/** A smaller chunk is sent after this long, so that the rows of a slow query arrive as they are found. */
const MAX_DELAY_MS = 500;
/** In a crowded worker even a quick query takes that long. So the first chunk waits one such delay for this many queries, up to a limit. */
const [QUERIES_PER_DELAY, MAX_FIRST_DELAYS] = [5, 8];

/**
 * Reads a body and sends it in chunks. Nothing is sent before there is a row, so a query that fails or runs out of time before its first
 * row still gets an error status.
 * @param countQueries Tells how many queries the worker is running.
 * @param send Resolves when the next chunk may be sent.
 */
export async function sendInChunks(
  body: AsyncIterable<string | Buffer> | string[],
  run: { hasRows: boolean; cancellation: { signal: AbortSignal } },
  countQueries: () => number,
  send: (data: Buffer, isLast: boolean) => Promise<void>,
): Promise<void> {
  const parts: Buffer[] = [];
  let [size, limit] = [0, FIRST_CHUNK_BYTES];
  let sending: Promise<void> | undefined;
  function flush(): void {
    [size, limit] = [0, CHUNK_BYTES];
    sending = send(Buffer.concat(parts.splice(0)), false).then(() => sending = undefined);
  }
  let delays = 0;
  const isDue = (): boolean => ++delays >= Math.min(MAX_FIRST_DELAYS, countQueries() / QUERIES_PER_DELAY) || limit === CHUNK_BYTES;
  const timer = setInterval(() => isDue() && run.hasRows && size > 0 && !sending && flush(), MAX_DELAY_MS);
  run.cancellation.signal.addEventListener('abort', () => clearInterval(timer));
  try {
    for await (const part of body) {
      const bytes = typeof part === 'string' ? Buffer.from(part) : part;
      parts.push(bytes);
      size += bytes.length;
      while (size >= limit) {
        await (sending ?? flush());
      }
    }
  } finally {
    clearInterval(timer);
  }
  await sending;
  void send(Buffer.concat(parts), true);
}
