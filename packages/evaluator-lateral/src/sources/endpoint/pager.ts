import { inScope, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { shapeKey } from '../../rows/equality';
import { collect, type PausableIterable, Pause, type Task } from '../../rows/pausable';
import { ResumeTracker } from '../../rows/resume-tracker';
import { HttpError, RowLimitError } from './errors';
import { pageRequest, type RequestTemplate, streamRequest } from './requests';
import type { ResultRow } from './results';

/** Beyond this, a first request for a few rows saves nothing. */
const MOST_WANTED = 10_000;
const UNSTABLE = 'Its rows changed from one page to the next, so they cannot be put together';

/** Reads all solutions of one pattern, in as many requests as that takes. */
export class Pager {
  private readonly columns: string[];
  private readonly given = new ResumeTracker();
  private isNested = false;

  public constructor(
    private readonly select: (query: Operation) => PausableIterable<ResultRow>,
    private readonly pattern: Operation,
    private readonly kind: RequestTemplate,
  ) {
    this.columns = [...inScope(pattern)].map(name => `?${name}`);
  }

  /** Streams them. With `wanted`, it only asks for all once the reader has taken a few more than that. */
  public* stream(wanted: number | undefined): PausableIterable<ResultRow> {
    const { pattern } = this;
    if (wanted !== undefined && wanted <= MOST_WANTED) {
      const length = Math.ceil(1.5 * wanted);
      const { rows, isWhole } = yield* this.unsorted({ type: 'slice', input: pattern, start: 0, length });
      if (isWhole && rows < length) {
        return;
      }
      this.given.restart();
    }
    const { rows, markers, isWhole } = yield* this.unsorted(pattern);
    if (!isWhole) {
      yield* this.inPages(rows + markers);
    }
  }

  /** Gives those that have not been given yet. Each page starts with the last row of the one before, which shows if they shift. */
  public* inPages(cap: number): PausableIterable<ResultRow> {
    if (cap < 2 || !this.given.restart()) {
      throw new RowLimitError(cap);
    }
    let last: string | undefined;
    for (let start = 0; ;) {
      const { rows, isLast } = yield* this.page(start, cap);
      const keys = rows.map(this.keyOf);
      if (last !== undefined && keys[0] !== last) {
        throw new RowLimitError(cap, UNSTABLE);
      }
      const repeated = last === undefined ? 0 : 1;
      yield* rows.filter((_, position) => position >= repeated && this.given.isNew(keys[position]));
      if (isLast) {
        break;
      }
      if (rows.length < 2) {
        throw new RowLimitError(rows.length);
      }
      [start, last] = [start + rows.length - 1, keys.at(-1)];
    }
    if (!this.given.hasCaughtUp) {
      throw new RowLimitError(cap, UNSTABLE);
    }
  }

  private readonly keyOf = (row: ResultRow): string => JSON.stringify(this.columns.map(column => row[column] && shapeKey(row[column])));

  private* unsorted(pattern: Operation): Generator<ResultRow | Pause, { rows: number; markers: number; isWhole: boolean }> {
    const { query, tag } = streamRequest([pattern], this.kind);
    let [rows, markers] = [0, 0];
    for (const row of this.select(query)) {
      if (row instanceof Pause) {
        yield row;
      } else if (row[tag]?.value !== '1') {
        markers++;
      } else {
        rows++;
        if (this.given.isNew(this.keyOf(row))) {
          yield row;
        }
      }
    }
    return { rows, markers, isWhole: markers >= 2 };
  }

  private* page(start: number, length: number): Task<{ rows: ResultRow[]; isLast: boolean }> {
    const { query, tag } = pageRequest(this.pattern, this.kind, { start, length, isNested: this.isNested });
    try {
      const all = yield* collect(this.select(query));
      const rows = all.filter(row => row[tag]?.value === '0');
      return { rows, isLast: rows.length < all.length };
    } catch (error: unknown) {
      // Virtuoso sorts only so many rows for an OFFSET, but keeps the order of a sub-select.
      if (this.isNested || !(error instanceof HttpError) || ![400, 500].includes(error.status)) {
        throw error;
      }
      this.isNested = true;
      return yield* this.page(start, length);
    }
  }
}
