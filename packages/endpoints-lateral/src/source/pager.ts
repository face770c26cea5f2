// Reads all solutions of a pattern from an endpoint, in pages if the endpoint cuts its results at a row limit.
import { expressionsOf, flatten, inScope, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { shapeKey } from '@comunica-lateral/evaluator-lateral/lib/rows/equality';
import { collect, type PausableIterable, Pause, type Task } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import { isVolatileCall } from '@comunica-lateral/evaluator-lateral/lib/values/expression-traits';
import { HttpError, RowLimitError } from '../protocol/errors';
import type { ResultRow } from '../protocol/results';
import { MarkerCheck, type RowLimitProbe } from './markers';
import type { CarriedProbes, Probes } from './probes';
import { pageRequest, type RequestTemplate, streamRequest } from './requests';
import { ResumeTracker } from './resume-tracker';
import { RoundedResultsError, withExactNumbers } from './term-fidelity';

/** If more rows than this are wanted, a first request with a LIMIT saves nothing. */
const MAX_FIRST_LIMIT = 10_000;
/** A response with no more rows than this is read to its end before the first is given. */
const MAX_SHORT_RESULT = 2;
const UNSTABLE_PAGES = 'Its rows changed from one page to the next, so they cannot be put together';

/** The number of solutions that a pattern cannot exceed, by a LIMIT or by an aggregate over all rows. */
function mostRowsOf(pattern: Operation): number {
  switch (pattern.type) {
    case 'slice':
      return Math.min(pattern.length ?? Number.POSITIVE_INFINITY, mostRowsOf(pattern.input));
    case 'project': case 'extend': case 'filter': case 'orderby': case 'distinct': case 'reduced':
      return mostRowsOf(pattern.input);
    default:
      return pattern.type === 'group' && pattern.variables.length === 0 ? 1 : Number.POSITIVE_INFINITY;
  }
}

/** Reads all solutions of one pattern, in as many requests as that takes. */
export class Pager {
  private readonly columns: string[];
  private readonly delivered = new ResumeTracker<ResultRow>(row => this.keyOf(row));
  /** Whether the ORDER BY of a page goes in a sub-select, as it does after the server has refused the plain form. */
  private isNested = false;

  /** @param probes Given if those that are still open may go along with a request. */
  public constructor(
    private readonly select: (query: Operation, carried?: CarriedProbes) => PausableIterable<ResultRow>,
    private readonly pattern: Operation,
    private readonly template: RequestTemplate,
    private readonly probes: Probes | undefined,
    private readonly rowLimitProbe: RowLimitProbe,
  ) {
    this.columns = [...inScope(pattern)].map(name => `?${name}`);
  }

  /** Streams the solutions. With `wanted`, a first request has a LIMIT of 1.5 times that, and all are only requested if more are read. */
  public* stream(wanted: number | undefined): PausableIterable<ResultRow> {
    const { pattern } = this;
    if (wanted !== undefined && wanted <= MAX_FIRST_LIMIT) {
      const length = Math.ceil(1.5 * wanted);
      const { rows, isComplete } = yield* this.streamUnsorted({ type: 'slice', input: pattern, start: 0, length });
      if (isComplete && rows < length) {
        return;
      }
      this.delivered.restart();
    }
    const { length, isComplete } = yield* this.streamUnsorted(pattern);
    if (!isComplete) {
      yield* this.inPages(length);
    }
  }

  /**
   * Reads the solutions that have not been delivered yet, in sorted pages of `rowLimit` rows. Each page starts with the last row of the
   * page before, which reveals whether the rows have shifted.
   */
  public* inPages(rowLimit: number): PausableIterable<ResultRow> {
    if (rowLimit < 2 || !this.delivered.restart()) {
      throw new RowLimitError(rowLimit);
    }
    let lastKey: string | undefined;
    for (let start = 0; ;) {
      const { rows, isLast } = yield* this.page(start, rowLimit);
      if (lastKey !== undefined && (rows.length === 0 || this.keyOf(rows[0]) !== lastKey)) {
        throw new RowLimitError(rowLimit, UNSTABLE_PAGES);
      }
      const repeated = lastKey === undefined ? 0 : 1;
      yield* rows.filter((row, position) => position >= repeated && this.delivered.isNew(row));
      if (isLast) {
        break;
      }
      if (rows.length < 2) {
        throw new RowLimitError(rows.length);
      }
      [start, lastKey] = [start + rows.length - 1, this.keyOf(rows.at(-1)!)];
    }
    if (!this.delivered.hasCaughtUp) {
      throw new RowLimitError(rowLimit, UNSTABLE_PAGES);
    }
  }

  private keyOf(row: ResultRow): string {
    return JSON.stringify(this.columns.map(column => row[column] && shapeKey(row[column])));
  }

  /** Streams the new rows of one request. Returns how many `rows` came, and the `length` of the response with its markers. */
  private* streamUnsorted(pattern: Operation): Generator<ResultRow | Pause, { rows: number; length: number; isComplete: boolean }> {
    const carried = this.probes?.toCarry(pattern);
    const { query, tag } = streamRequest([pattern], this.template, carried?.pattern);
    const check = new MarkerCheck(this.rowLimitProbe);
    let rows = 0;
    // A second response cannot go on from a first if it has other random rows. So those are only given once all have come.
    const isRandom = flatten(pattern).flatMap(expressionsOf).some(part => part.subType === 'operator' && isVolatileCall(part));
    // Closing a response before its end would cost the connection.
    const isShort = pattern.type === 'slice' && pattern.length !== undefined && pattern.length <= MAX_SHORT_RESULT;
    const select = (): PausableIterable<ResultRow> => this.select(query, carried);
    try {
      for (const row of isRandom || isShort ? yield* withExactNumbers(() => collect(select())) : select()) {
        if (row instanceof Pause) {
          yield row;
        } else if ((row[tag]?.value ?? '1') !== '1') {
          check.note(true);
        } else {
          check.note(false);
          rows++;
          if (this.delivered.isNew(row)) {
            yield row;
          }
        }
      }
    } catch (error: unknown) {
      if (!(error instanceof RoundedResultsError) || !this.delivered.restart()) {
        throw error;
      }
      const again = yield* this.streamUnsorted(pattern);
      if (again.isComplete && !this.delivered.hasCaughtUp) {
        throw new Error('its rows changed when they were asked for again, with all digits of their numbers', { cause: error });
      }
      return again;
    }
    return { rows, length: check.length, isComplete: rows === mostRowsOf(pattern) || (yield* check.isWhole()) };
  }

  private* page(start: number, length: number): Task<{ rows: ResultRow[]; isLast: boolean }> {
    const { query, tag } = pageRequest(this.pattern, this.template, { start, length, isNested: this.isNested });
    try {
      const all = yield* withExactNumbers(() => collect(this.select(query)));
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
