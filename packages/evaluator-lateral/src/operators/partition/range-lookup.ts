// Answers left rows from the range index of their partition.
import type { PlanOf } from '../../planner/plan/nodes';
import { EMPTY, type PausableIterable, type Pause, type Task } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import type { TimeSlice } from '../../rows/time-slice';
import type { BuildContext } from '../context';
import { sliceRows } from '../order/slice';
import { buildNearest, type OrderedReader } from './nearest';
import { buildRangeAggregates } from './range-aggregates';
import { type RangeIndex, RangeIndexer } from './range-index';
import { buildRanker, type PositionCursor, sizeOf } from './ranking';
import type { SolutionTable } from './solution-table';

/** Up to this many rows are made at once. More are made as they are read. */
const MAX_ROWS_AT_ONCE = 8;

/** Merges a left row with the solution at each position. Like a `Cursor`, it is its own iterator result. */
class SolutionIterator {
  public done = false;
  public value!: Row | Pause;

  public constructor(
    private readonly positions: PositionCursor,
    private readonly row: Row,
    private readonly solutions: SolutionTable,
    private readonly timeSlice: TimeSlice,
  ) {}

  public [Symbol.iterator](): Iterator<Row | Pause> {
    return this as Iterator<Row | Pause>;
  }

  public next(): this {
    if (this.timeSlice.isOver()) {
      this.value = this.timeSlice.pause();
      return this;
    }
    const position = this.positions.next();
    this.done = position < 0;
    if (!this.done) {
      this.value = this.solutions.extend(this.row, position);
    }
    return this;
  }
}

function buildOrderedReader({ topK }: PlanOf<'range-join'>, context: BuildContext): (index: RangeIndex) => Task<OrderedReader> {
  if (topK?.distance) {
    return buildNearest(topK.keys, topK.distance, context);
  }
  const rank = buildRanker(topK?.keys ?? [], context);
  return function* (index: RangeIndex): Task<OrderedReader> {
    const ranking = yield* rank(index);
    return ranges => ranking.read(ranges);
  };
}

/**
 * Gives a function that indexes the solutions of one partition, and returns the operator for the left rows of that partition.
 * @param finish Applies the rest of the FILTER, and the aggregation, to rows that meet the comparisons.
 */
export function buildRangeLookup(
  plan: PlanOf<'range-join'>,
  finish: (row: Row, rows: PausableIterable<Row>) => PausableIterable<Row>,
  context: BuildContext,
): (solutions: SolutionTable) => Task<Operator> {
  const { timeSlice } = context.execution;
  const indexer = new RangeIndexer(plan, context);
  const prepareReader = buildOrderedReader(plan, context);
  const prepareGrouping = plan.aggregation && buildRangeAggregates(plan.aggregation, context);
  const top = plan.topK?.top ?? Number.POSITIVE_INFINITY;
  // The rest of the FILTER may reject any number of the first rows.
  const needed = plan.residual ? Number.POSITIVE_INFINITY : top;

  return function* (solutions: SolutionTable): Task<Operator> {
    const index = yield* indexer.index(solutions);
    const group = prepareGrouping && (yield* prepareGrouping(index));
    // If each left row binds the keys of the GROUP BY, the aggregates answer all of them, and no solution is ever read.
    const read = group && plan.aggregation!.keys.every(name => plan.injected.includes(name)) ? undefined : yield* prepareReader(index);

    function rowsAt(positions: PositionCursor, size: number, row: Row): PausableIterable<Row> {
      if (size > MAX_ROWS_AT_ONCE || (plan.residual && size > top)) {
        return new SolutionIterator(positions, row, index.solutions, timeSlice);
      }
      const rows = new Array<Row>(size);
      for (let at = 0; at < size; at++) {
        rows[at] = index.solutions.extend(row, positions.next());
      }
      return rows;
    }

    return (row) => {
      const ranges = indexer.search(index, row);
      const groups = plan.isOptional && ranges.length === 0 ? undefined : group?.(row, ranges);
      if (groups) {
        return groups;
      }
      const size = Math.min(sizeOf(ranges), needed);
      const rows = finish(row, size === 0 ? EMPTY : rowsAt(read!(ranges, row), size, row));
      return plan.topK ? sliceRows(rows, 0, top) : rows;
    };
  };
}
