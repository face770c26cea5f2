// The progress line that the query program shows on a terminal.
import { subscribe } from 'node:diagnostics_channel';
import { basename } from 'node:path';
import { printable } from '@comunica-lateral/results-lateral/lib/printable';

/** A query that ends sooner than this shows no progress. */
const DELAY_MS = 700;
const INTERVAL_MS = 200;

/** One line on a terminal that shows the file being loaded, the requests and rows so far, and the time. */
export class Progress {
  public rows = 0;
  private requests = 0;
  private loading = '';
  private isShown = false;
  private readonly start = Date.now();
  private readonly timer = setInterval(() => this.show(), INTERVAL_MS).unref();

  public constructor(private readonly terminal: NodeJS.WriteStream) {
    // Requests are counted on Node's diagnostics channel. A `fetch` in the context could count them too, but the engine must assume that a
    // custom `fetch` adds a login.
    subscribe('undici:request:create', () => this.requests++);
  }

  public readonly onFile = (url: string, read: number, size: number | undefined): void => {
    const amount = size ? `${Math.floor(100 * read / size)}%` : `${Math.round(read / 2 ** 20)} MB`;
    this.loading = size && read >= size ? '' : `Loading ${printable(basename(url))}: ${amount}`;
  };

  /** Erases the line to make room for other output. The line comes back at the next interval, unless `isOver` is true. */
  public clear(isOver = false): void {
    if (this.isShown) {
      this.terminal.write('\r\u001B[K');
    }
    this.isShown = false;
    if (isOver) {
      clearInterval(this.timer);
    }
  }

  private show(): void {
    const elapsed = Date.now() - this.start;
    if (elapsed >= DELAY_MS) {
      const parts = [
        this.loading || 'Running',
        this.requests && `requests: ${this.requests}`,
        this.rows && `rows: ${this.rows}`,
        `${Math.round(elapsed / 1_000)} s`,
      ];
      this.terminal.write(`\r${parts.filter(Boolean).join(', ').slice(0, (this.terminal.columns || 80) - 1)}\u001B[K`);
      this.isShown = true;
    }
  }
}
