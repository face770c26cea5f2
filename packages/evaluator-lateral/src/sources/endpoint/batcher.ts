import type { Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { Settings } from '../settings';
import { BatchSizer } from './batch-sizer';
import { batchRequest, type RequestTemplate } from './requests';
import type { ResultRow } from './results';

/** How long a batch that is not full waits for more rows. */
const LINGER_MILLISECONDS = 5;

interface Question {
  pattern: Operation;
  resolve: (rows: ResultRow[]) => void;
  reject: (error: unknown) => void;
}

/** The questions of one kind that wait, and what has been learnt about such questions. */
interface Queue {
  kind: RequestTemplate;
  waiting: Question[];
  running: number;
  sizer: BatchSizer;
  /** The other questions would fail too, at the cost of more requests. */
  failure?: { error: unknown };
}

export interface Requester {
  select: (query: Operation, isDivisible: boolean) => Promise<ResultRow[]>;
  /** All rows of a pattern that has more than the endpoint gives at once. */
  inPages: (pattern: Operation, kind: RequestTemplate, cap: number) => Promise<ResultRow[]>;
}

/** Gathers the patterns that are asked of one endpoint, and sends many in each request. */
export class Batcher {
  private readonly queues = new Map<RequestTemplate, Queue>();
  private running = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  public constructor(private readonly requester: Requester, private readonly settings: Settings) {}

  public ask(kind: RequestTemplate, pattern: Operation): Promise<ResultRow[]> {
    if (!this.queues.has(kind)) {
      this.queues.set(kind, { kind, waiting: [], running: 0, sizer: new BatchSizer(this.settings.lateralBatchSize) });
    }
    return new Promise((resolve, reject) => {
      this.queues.get(kind)!.waiting.push({ pattern, resolve, reject });
      this.dispatch(false);
    });
  }

  private canSend({ waiting, running, sizer }: Queue): boolean {
    return waiting.length > 0 && this.running < this.settings.lateralConcurrency && !(sizer.isOnTrial && running > 0);
  }

  private dispatch(partial: boolean): void {
    for (const queue of this.queues.values()) {
      const { waiting, sizer, failure } = queue;
      if (failure) {
        waiting.splice(0).forEach(question => question.reject(failure.error));
      }
      while (this.canSend(queue) && (partial || waiting.length >= sizer.size)) {
        void this.run(queue, waiting.splice(0, sizer.size));
      }
      if (this.canSend(queue)) {
        this.timer ??= setTimeout(() => {
          this.timer = undefined;
          this.dispatch(true);
        }, LINGER_MILLISECONDS);
      }
    }
  }

  private async run(queue: Queue, batch: Question[]): Promise<void> {
    this.running++;
    queue.running++;
    const start = performance.now();
    let rest = batch;
    try {
      rest = await this.send(queue.kind, batch);
      queue.sizer.succeeded(batch.length, batch.length - rest.length, performance.now() - start);
    } catch (error: unknown) {
      // Servers have many ways to say that a request is too much. Only a smaller one can tell.
      if (batch.length > 1) {
        queue.sizer.failed(batch.length, performance.now() - start);
      } else {
        queue.failure ??= { error };
      }
    }
    queue.waiting = [...rest, ...queue.waiting];
    this.running--;
    queue.running--;
    this.dispatch(false);
  }

  /** Answers the questions whose rows all arrived, and returns the others. */
  private async send(kind: RequestTemplate, batch: Question[]): Promise<Question[]> {
    const { query, tag } = batchRequest(batch.map(({ pattern }) => pattern), kind);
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
    if (last === 0) {
      answers[last++] = await this.requester.inPages(batch[0].pattern, kind, rows.length);
    }
    batch.slice(0, last).forEach((question, position) => question.resolve(answers[position]));
    return batch.slice(last);
  }
}
