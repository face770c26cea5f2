// Collects the patterns of many left rows, and sends them to an endpoint in batches.
import type { Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { Settings } from '@comunica-lateral/evaluator-lateral/lib/sources/settings';
import type { ResultRow } from '../protocol/results';
import { BatchSizer } from './batch-sizer';
import { batchRequest, type RequestTemplate } from './requests';

/** How long a batch that is not full waits for more patterns. */
const LINGER_MILLISECONDS = 5;
const MIN_TIMED_PATTERNS = 32;

interface PendingPattern {
  pattern: Operation;
  resolve: (rows: ResultRow[]) => void;
  reject: (error: unknown) => void;
}

/** The waiting patterns of one request template, and the batch size that works for them. */
interface Queue {
  template: RequestTemplate;
  waiting: PendingPattern[];
  running: number;
  sizer: BatchSizer;
  /** Set once a single pattern has failed. The others are rejected with the same error, since they would fail too. */
  failure?: { error: unknown };
}

/** How the batcher sends its requests. */
export interface Requester {
  /** `isDivisible` says that the query has several patterns, and is sent again in smaller batches if it fails. */
  select: (query: Operation, isDivisible: boolean) => Promise<ResultRow[]>;
  /** All rows of a pattern that has more rows than the endpoint's row limit. */
  inPages: (pattern: Operation, template: RequestTemplate, rowLimit: number) => Promise<ResultRow[]>;
}

/** Sends the patterns for one endpoint in batches, with at most `lateralConcurrency` requests in flight. */
export class Batcher {
  private readonly queues = new Map<RequestTemplate, Queue>();
  private running = 0;
  /** The time for which any batch has been in flight, up to the last response, and the patterns that were answered in it. */
  private readonly usage = { milliseconds: 0, since: 0, patterns: 0 };
  private timer: ReturnType<typeof setTimeout> | undefined;

  public constructor(private readonly requester: Requester, private readonly settings: Settings) {}

  /** How long the endpoint has taken for a pattern. It is 0 while so few have been answered that round trips outweigh them. */
  public get millisecondsPerPattern(): number {
    const { milliseconds, patterns } = this.usage;
    return patterns < Math.min(MIN_TIMED_PATTERNS, this.settings.lateralBatchSize) ? 0 : milliseconds / patterns;
  }

  /** Adds a pattern to its template's next batch, and gives the pattern's rows. */
  public enqueue(template: RequestTemplate, pattern: Operation): Promise<ResultRow[]> {
    if (!this.queues.has(template)) {
      this.queues.set(template, { template, waiting: [], running: 0, sizer: new BatchSizer(this.settings.lateralBatchSize) });
    }
    return new Promise((resolve, reject) => {
      this.queues.get(template)!.waiting.push({ pattern, resolve, reject });
      this.dispatch(false);
    });
  }

  private canSend({ waiting, running, sizer }: Queue): boolean {
    return waiting.length > 0 && this.running < this.settings.lateralConcurrency && !(sizer.isTestingSingle && running > 0);
  }

  /** Sends the full batches, and with `allowPartial` the others too. A timer is set for any that are left. */
  private dispatch(allowPartial: boolean): void {
    for (const queue of this.queues.values()) {
      const { waiting, sizer, failure } = queue;
      if (failure) {
        waiting.splice(0).forEach(pending => pending.reject(failure.error));
      }
      while (this.canSend(queue) && (allowPartial || waiting.length >= sizer.size)) {
        void this.runBatch(queue, waiting.splice(0, sizer.size));
      }
      if (this.canSend(queue)) {
        this.timer ??= setTimeout(() => {
          this.timer = undefined;
          this.dispatch(true);
        }, LINGER_MILLISECONDS);
      }
    }
  }

  private async runBatch(queue: Queue, batch: PendingPattern[]): Promise<void> {
    const { usage } = this;
    const start = performance.now();
    usage.since = this.running++ === 0 ? start : usage.since;
    queue.running++;
    let unanswered = batch;
    try {
      unanswered = await this.send(queue.template, batch);
      queue.sizer.succeeded(batch.length, batch.length - unanswered.length, performance.now() - start);
    } catch (error: unknown) {
      // Servers report a request that is too large in many ways. Only trying a smaller one tells whether that was the cause.
      if (batch.length > 1) {
        queue.sizer.failed(batch.length, performance.now() - start);
      } else {
        queue.failure ??= { error };
      }
    }
    queue.waiting = [...unanswered, ...queue.waiting];
    usage.patterns += batch.length - unanswered.length;
    usage.milliseconds += performance.now() - usage.since;
    usage.since = performance.now();
    this.running--;
    queue.running--;
    this.dispatch(false);
  }

  /** Resolves the patterns whose rows all arrived, and returns the others. */
  private async send(template: RequestTemplate, batch: PendingPattern[]): Promise<PendingPattern[]> {
    const { query, tag } = batchRequest(batch.map(({ pattern }) => pattern), template);
    const rows = await this.requester.select(query, batch.length > 1);
    const answers = Array.from({ length: batch.length + 1 }, (): ResultRow[] => []);
    let last = 0;
    for (const row of rows) {
      const position = Number(row[tag]?.value);
      if (!answers[position] || position < last) {
        throw new Error('its results do not have the tags or the order that the request asked for');
      }
      answers[position].push(row);
      last = position;
    }
    // The results were cut short within the first pattern, so that pattern alone exceeds the row limit.
    if (last === 0) {
      answers[last++] = await this.requester.inPages(batch[0].pattern, template, rows.length);
    }
    batch.slice(0, last).forEach((pending, position) => pending.resolve(answers[position]));
    return batch.slice(last);
  }
}
