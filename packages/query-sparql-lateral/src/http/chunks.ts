// Cuts a response's body into the chunks that a worker sends to the server.

const CHUNK_BYTES = 2 ** 16;
/** A smaller chunk is sent after this long, so that the rows of a slow query arrive as they are found. */
const MAX_DELAY_MS = 500;

/**
 * Reads a body and sends it in chunks. Nothing is sent before there is a row, so a query that fails or runs out of time before its first
 * row still gets an error status.
 * @param send Resolves when the next chunk may be sent.
 */
export async function sendInChunks(
  body: AsyncIterable<string | Buffer> | string[],
  run: { hasRows: boolean; cancellation: { signal: AbortSignal } },
  send: (data: Buffer, isLast: boolean) => Promise<void>,
): Promise<void> {
  const parts: Buffer[] = [];
  let size = 0;
  let sending: Promise<void> | undefined;
  function flush(): void {
    size = 0;
    sending = send(Buffer.concat(parts.splice(0)), false).then(() => sending = undefined);
  }
  const timer = setInterval(() => run.hasRows && size > 0 && !sending && flush(), MAX_DELAY_MS);
  run.cancellation.signal.addEventListener('abort', () => clearInterval(timer));
  try {
    for await (const part of body) {
      const bytes = typeof part === 'string' ? Buffer.from(part) : part;
      parts.push(bytes);
      size += bytes.length;
      while (size >= CHUNK_BYTES) {
        await (sending ?? flush());
      }
    }
  } finally {
    clearInterval(timer);
  }
  await sending;
  void send(Buffer.concat(parts), true);
}
