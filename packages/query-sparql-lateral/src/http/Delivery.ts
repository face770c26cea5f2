// Writes a worker's chunks, or an error, to a client. A response is either whole or visibly broken.
import type { ServerResponse } from 'node:http';
import { finished } from 'node:stream';
import type { Chunk } from './messages';

/** How long a client may go on sending a body that has been refused. Many clients read no response until they have sent it all. */
const DISCARD_MS = 5_000;

/** The response to one request. */
export class Delivery {
  /** Why the request failed, for the log. */
  public failure: string | undefined;
  private isBrokenOff = false;

  public constructor(private readonly response: ServerResponse) {}

  /** How the response has ended, for the log: with its status, or early. */
  public get outcome(): string {
    const { writableFinished, statusCode } = this.response;
    return this.isBrokenOff ? 'broken off' : writableFinished || this.failure ? String(statusCode) : 'client left';
  }

  public get hasBegun(): boolean {
    return this.response.headersSent;
  }

  /** Calls `listener` when the response is over, for whatever reason. */
  public onClose(listener: () => void): void {
    if (this.response.closed) {
      listener();
    }
    this.response.once('close', listener);
  }

  /** Sends a chunk, and calls `more` once the client has taken it. */
  public write({ status, headers, data, isLast }: Chunk, more: () => void): void {
    if (!this.response.headersSent) {
      Object.entries(headers).forEach(([name, value]) => this.response.appendHeader(name, value));
      this.response.writeHead(status);
    }
    if (isLast) {
      this.response.end(data);
    } else {
      this.response.write(data, () => more());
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
}
