// Keeps a query's results right although an endpoint's blank node labels only hold within one response.
import { BlankNodeError, mayHaveBlankNode, originsIn, type ResponseId } from '@comunica-lateral/evaluator-lateral/lib/rows/blank-nodes';
import { rowKey, shapeKey } from '@comunica-lateral/evaluator-lateral/lib/rows/equality';
import { type PausableIterable, Pause, type Task } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import type { Row } from '@comunica-lateral/evaluator-lateral/lib/rows/row';
import type { RowTerm } from '@comunica-lateral/evaluator-lateral/lib/rows/row-term';
import { ListError } from '@comunica-lateral/evaluator-lateral/lib/sources/lists';
import { ResumeTracker } from '../source/resume-tracker';

export interface StableBlankNodeOptions {
  /** The slots of the query's result variables. */
  columns: number[];
  /** Evaluates the query again, on a subgraph that has all it needs from this endpoint and comes in one response. */
  evaluateOnSubgraph: (endpoint: number) => Task<Row[]>;
  /** How many results may be held back to see whether their blank nodes are all from one response. */
  maxHeldRows: number;
}

/** A term's key with all blank nodes alike, by which a row is recognised in the second evaluation. */
function shapeOf(rowTerm: RowTerm | undefined): string {
  return rowTerm ? shapeKey(rowTerm.term) : '';
}

/**
 * Passes a query's results on, and switches to a second evaluation if the identity of an endpoint's blank nodes turns out
 * to matter: when the query throws a `BlankNodeError`, or its results have blank nodes from two responses of one endpoint.
 *
 * Results are held back from the first one that has such a blank node, since the second evaluation gives it another label. Results
 * that were given before that are not repeated. If too many are held, they are released, and the query fails where it would have switched.
 */
export function* withStableBlankNodes(rows: PausableIterable<Row>, options: StableBlankNodeOptions): PausableIterable<Row> {
  const { columns, evaluateOnSubgraph, maxHeldRows } = options;
  const given = new ResumeTracker<Row>(row => rowKey(row, columns, shapeOf));
  // For each endpoint, the first response that a blank node in the results came from.
  const firstResponses = new Map<number, number>();
  // It is `undefined` once the held rows have been released.
  let held: Row[] | undefined = [];

  /** The results of a second evaluation, without those that have been given. */
  function* remainingRows(endpoint: number): Task<Row[]> {
    const canResume = given.restart();
    const remaining = canResume ? (yield* evaluateOnSubgraph(endpoint)).filter(row => given.isNew(row)) : [];
    if (!canResume || !given.hasCaughtUp) {
      throw new Error('a second evaluation cannot go on from the results that were given');
    }
    return remaining;
  }

  function isFromAnotherResponse({ endpoint, response }: ResponseId): boolean {
    return (firstResponses.get(endpoint) ?? firstResponses.set(endpoint, response).get(endpoint)) !== response;
  }

  try {
    for (const row of rows) {
      if (row instanceof Pause) {
        yield row;
        continue;
      }
      const origins = columns.some(slot => mayHaveBlankNode(row[slot]?.term)) ?
        columns.flatMap(slot => row[slot] ? originsIn(row[slot].term) : []) :
        [];
      const mixed = origins.find(isFromAnotherResponse);
      if (mixed) {
        throw new BlankNodeError(mixed.endpoint);
      }
      if (!held) {
        yield row;
      } else if (held.length === 0 && origins.length === 0) {
        given.isNew(row);
        yield row;
      } else if (held.push(row) >= maxHeldRows) {
        const ready: Row[] = held;
        held = undefined;
        yield* ready;
      }
    }
  } catch (error: unknown) {
    if (!(error instanceof BlankNodeError) || error.endpoint === undefined) {
      throw error;
    }
    if (!held) {
      throw Object.assign(error, { message: `${error.message} A higher lateralMemory would hold more results back until that is known.` });
    }
    try {
      held = yield* remainingRows(error.endpoint);
    } catch (cause: unknown) {
      throw cause instanceof BlankNodeError || cause instanceof ListError ? cause : error.withCause(cause as Error);
    }
  }
  yield* held ?? [];
}
