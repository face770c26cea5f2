import { BlankNodeError, originsIn, type ResponseId } from '../../rows/blank-nodes';
import { rowKey, shapeKey } from '../../rows/equality';
import { type PausableIterable, Pause, type Task } from '../../rows/pausable';
import { ResumeTracker } from '../../rows/resume-tracker';
import type { Row } from '../../rows/row';
import type { RowTerm } from '../../rows/row-term';

/** How many results may be held back to see whether their blank nodes are all from one response. */
const MOST_HELD = 10_000;

export interface StableBlankNodeOptions {
  /** The slots of the results. */
  columns: number[];
  /** The results once more, with all that they need of an endpoint from one response. */
  again: (endpoint: number) => Task<Row[]>;
  warn: (message: string) => void;
}

function shapeOf(rowTerm: RowTerm | undefined): string {
  return rowTerm ? shapeKey(rowTerm.term) : '';
}

/**
 * Passes a query's results on. If the identity of an endpoint's blank nodes turns out to matter, because the query fails for
 * it or the results have them from two responses, it goes on with the results of a second evaluation.
 */
export function* withStableBlankNodes(rows: PausableIterable<Row>, { columns, again, warn }: StableBlankNodeOptions): PausableIterable<Row> {
  const given = new ResumeTracker();
  const responses = new Map<number, number>();
  let held: Row[] | undefined = [];

  function* rest(endpoint: number): Task<Row[]> {
    const canResume = given.restart();
    const remaining = canResume ? (yield* again(endpoint)).filter(row => given.isNew(rowKey(row, columns, shapeOf))) : [];
    if (!canResume || !given.hasCaughtUp) {
      throw new Error('a second evaluation cannot go on from the results that were given');
    }
    return remaining;
  }

  function isMixed({ endpoint, response }: ResponseId): boolean {
    return (responses.get(endpoint) ?? responses.set(endpoint, response).get(endpoint)) !== response;
  }

  try {
    for (const row of rows) {
      if (row instanceof Pause || !held) {
        yield row;
        continue;
      }
      const origins = columns.flatMap(slot => row[slot] ? originsIn(row[slot].term) : []);
      if (held.length === 0 && origins.length === 0) {
        given.isNew(rowKey(row, columns, shapeOf));
        yield row;
        continue;
      }
      const mixed = origins.find(isMixed);
      if (held.push(row) < MOST_HELD && !mixed) {
        continue;
      }
      try {
        if (mixed) {
          return yield* yield* rest(mixed.endpoint);
        }
      } catch (error: unknown) {
        warn(`One blank node of an endpoint may have several labels in these results: ${(error as Error).message}`);
      }
      const ready: Row[] = held;
      held = undefined;
      yield* ready;
    }
  } catch (error: unknown) {
    if (!(error instanceof BlankNodeError) || error.endpoint === undefined || !held) {
      throw error;
    }
    try {
      held = yield* rest(error.endpoint);
    } catch (cause: unknown) {
      throw cause instanceof BlankNodeError ? cause : error.because(cause as Error);
    }
  }
  yield* held ?? [];
}
