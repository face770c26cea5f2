import type { From, Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { Settings } from '../settings';
import { Refusal } from './client';
import { batchRequest } from './requests';
import type { ResultRow } from './results';

/** How long a batch that is not full waits for more rows. */
const LINGER_MILLISECONDS = 5;

/** Patterns that can share a request. */
export interface Kind {
  from?: From;
}

interface Question {
  pattern: Operation;
  resolve: (rows: ResultRow[]) => void;
  reject: (error: unknown) => void;
}

export class RowCap extends Error {
  public constructor(rows: number) {
    super(`it cut a result short after ${rows} rows. Raise its row limit, or ask for less with LIMIT`);
  }
}

/** Gathers the patterns that are asked of one endpoint, and sends many in each request. */
export class Batcher {
  private readonly waiting = new Map<Kind, Question[]>();
  private running = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Shrinks when the endpoint shows that it takes or gives less. */
  private size: number;
  /** What a batch of the kind failed with. Its other patterns would fail too, at the cost of more requests. */
  private readonly failures = new Map<Kind, unknown>();

  public constructor(
    private readonly select: (query: Operation) => Promise<ResultRow[]>,
    private readonly settings: Settings,
  ) {
    this.size = settings.lateralBatchSize;
  }

  public ask(kind: Kind, pattern: Operation): Promise<ResultRow[]> {
    return new Promise((resolve, reject) => {
      this.queueOf(kind).push({ pattern, resolve, reject });
      this.dispatch(false);
    });
  }

  private queueOf(kind: Kind): Question[] {
    if (!this.waiting.has(kind)) {
      this.waiting.set(kind, []);
    }
    return this.waiting.get(kind)!;
  }

  private dispatch(partial: boolean): void {
    for (const [kind, queue] of this.waiting) {
      while (this.running < this.settings.lateralConcurrency && queue.length >= (partial ? 1 : this.size)) {
        void this.run(kind, queue.splice(0, this.size));
      }
      if (queue.length === 0) {
        this.waiting.delete(kind);
      }
    }
    if (this.waiting.size > 0 && this.running < this.settings.lateralConcurrency) {
      this.timer ??= setTimeout(() => {
        this.timer = undefined;
        this.dispatch(true);
      }, LINGER_MILLISECONDS);
    }
  }

  private async run(kind: Kind, batch: Question[]): Promise<void> {
    this.running++;
    let rest: Question[] = [];
    try {
      rest = await this.send(kind, batch);
    } catch (error: unknown) {
      if (error instanceof Refusal && error.mayBeTooLarge && batch.length > 1 && !this.failures.has(kind)) {
        this.size = Math.min(this.size, Math.ceil(batch.length / 2));
        rest = batch;
      } else {
        this.failures.set(kind, error);
        batch.forEach(question => question.reject(error));
      }
    }
    this.waiting.set(kind, [...rest, ...this.queueOf(kind)]);
    this.running--;
    this.dispatch(false);
  }

  /** Answers the questions whose rows all arrived, and returns the others. */
  private async send(kind: Kind, batch: Question[]): Promise<Question[]> {
    if (this.failures.has(kind)) {
      throw this.failures.get(kind);
    }
    const { query, tag } = batchRequest(batch.map(({ pattern }) => pattern), kind.from);
    const rows = await this.select(query);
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
    batch.slice(0, last).forEach((question, position) => question.resolve(answers[position]));
    if (last === 0) {
      throw new RowCap(rows.length);
    }
    if (last < batch.length) {
      this.size = Math.min(this.size, 2 * last);
    }
    return batch.slice(last);
  }
}
