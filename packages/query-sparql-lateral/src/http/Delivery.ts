// Writes a worker's chunks, or an error, to a client. A response is either whole or visibly broken.
import { createHash, type Hash } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { finished } from 'node:stream';
import type { Chunk } from './messages';

/** How long a client may go on sending a body that has been refused. Many clients read no response until they have sent it all. */
const DISCARD_MS = 5_000;

/**
 * The response to one request. Its query may be run again in another worker, after part of the result has been sent. The second run is then
 * only used if it starts with the very bytes that were sent, so the client gets exactly what that run wrote.
 */
export class Delivery {
  /** Why the request failed, for the log. */
  public failure: string | undefined;
  private isBrokenOff = false;
  private readonly sent = { bytes: 0, hash: createHash('sha256') };
  /** How much of the sent bytes the current run has yet to write again, and the hash of those that it has. */
  private replay: { bytes: number; hash: Hash } | undefined;

  public constructor(private readonly response: ServerResponse) {}

  /** How the response has ended, for the log: with its status, or early. */
  public get outcome(): string {
    const { writableFinished, statusCode } = this.response;
    return this.isBrokenOff ? 'broken off' : writableFinished || this.failure ? String(statusCode) : 'client left';
  }

  /** Calls `listener` when the response is over, for whatever reason. */
  public onClose(listener: () => void): void {
    if (this.response.closed) {
      listener();
    }
    this.response.once('close', listener);
  }

  /** Prepares for the chunks of a new run, which start from the beginning. */
  public restart(): void {
    this.replay = this.sent.bytes > 0 ? { bytes: this.sent.bytes, hash: createHash('sha256') } : undefined;
  }

  /** Sends a chunk, and calls `more` once the client has taken it. */
  public write({ status, headers, data, isLast }: Chunk, more: () => void): void {
    const fresh = this.skipReplayed(data);
    if (!fresh || (isLast && this.replay)) {
      this.fail(500, 'The query had to be run again, and its result then began differently.');
      return;
    }
    if (!this.response.headersSent) {
      Object.entries(headers).forEach(([name, value]) => this.response.appendHeader(name, value));
      this.response.writeHead(status);
    }
    this.sent.bytes += fresh.length;
    this.sent.hash.update(fresh);
    if (isLast) {
      this.response.end(fresh);
    } else if (fresh.length === 0) {
      more();
    } else {
      this.response.write(fresh, () => more());
    }
  }

  /** Resets the connection, which no client can take for the end of a result. In HTTP/1.0, an orderly close would mean just that. */
  public breakOff(): void {
    this.isBrokenOff = true;
    this.response.socket?.resetAndDestroy();
    this.response.destroy();
  }

  /**
   * Responds with an error, or breaks the response off if a result has begun.
   * @param cause What the log says, which may have what a client must not see.
   */
  public fail(status: number, message: string, cause: string = message.split('\n')[0]): void {
    const { response } = this;
    this.failure ??= cause;
    if (response.headersSent) {
      this.breakOff();
      return;
    }
    const body = Buffer.from(`${message}\n`);
    response.writeHead(status, {
      'content-type': body.length > message.length + 1 ? 'text/plain; charset=utf-8' : 'text/plain',
      'content-length': body.length,
      ...status === 503 && { 'retry-after': '5' },
    }).write(body);
    const timer = setTimeout(() => response.destroy(), DISCARD_MS).unref();
    finished(response.req.resume(), () => {
      clearTimeout(timer);
      response.end();
    });
  }

  /** The part of a chunk that has not been sent yet, or `undefined` if the new run differs from what has. */
  private skipReplayed(data: Uint8Array): Uint8Array | undefined {
    const { replay } = this;
    if (!replay) {
      return data;
    }
    const known = data.subarray(0, replay.bytes);
    replay.hash.update(known);
    replay.bytes -= known.length;
    if (replay.bytes === 0) {
      this.replay = undefined;
      return replay.hash.digest().equals(this.sent.hash.copy().digest()) ? data.subarray(known.length) : undefined;
    }
    return data.subarray(known.length);
  }
}
