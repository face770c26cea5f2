// The operator that decides, while the query runs, when a right side with a correlated FILTER is worth a range index.
import type { PlanOf } from '../../planner/plan/nodes';
import { BoundedCache } from '../../rows/bounded-cache';
import { Cursor } from '../../rows/cursor';
import { ROW_BYTES } from '../../rows/memory-budget';
import { collectUpTo, type PausableIterable } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { ACTIVE_GRAPH, type Row } from '../../rows/row';
import type { TimeSlice } from '../../rows/time-slice';
import { buildGrouping } from '../aggregate/group';
import { type BuildContext, buildOperator, toOperator } from '../context';
import { compileSync, isTrue } from '../expression/expression';
import { buildCorrelationKey } from '../join/correlation-key';
import { sliceRows } from '../order/slice';
import { buildRangeAggregates } from './range-aggregates';
import { type IndexEntry, type RangeIndex, RangeIndexer } from './range-index';
import { buildInputOrder, buildRangeTopK } from './range-top-k';

/** A partition's usage is only recorded once a single evaluation has read this many rows that an index would have saved. */
const MIN_WASTED_ROWS = 6;
/**
 * An attempt to index a partition reads at most this many times the rows wasted on it so far. If the partition is larger, the next
 * attempt waits until the wasted rows have grown by the same factor.
 */
const ATTEMPT_FACTOR = 4;

/** What the lack of an index has cost for one partition. */
interface PartitionUsage {
  /** The rows read so far that an index would have saved. */
  wastedRows: number;
  /** The value of `wastedRows` at which to try to build the index. */
  nextAttempt: number;
}

/** Passes on the rows that meet the comparisons, and adds those that an index would have saved to the partition's usage. */
class MeteredFilterIterator extends Cursor<Row, Row> {
  private wasted = 0;
  private usage: PartitionUsage | undefined = undefined;

  public constructor(
    rows: PausableIterable<Row>,
    timeSlice: TimeSlice,
    private readonly meetsComparisons: (row: Row) => boolean,
    /** With a top-k or aggregates, an index also saves reading the rows that pass. */
    private readonly countsKeptRows: boolean,
    private readonly getUsage: () => PartitionUsage,
  ) {
    super(rows, timeSlice);
  }

  protected map(row: Row): Row | undefined {
    const isKept = this.meetsComparisons(row);
    if ((!isKept || this.countsKeptRows) && ++this.wasted >= MIN_WASTED_ROWS) {
      (this.usage ??= this.getUsage()).wastedRows += this.wasted === MIN_WASTED_ROWS ? MIN_WASTED_ROWS : 1;
    }
    return isKept ? row : undefined;
  }
}

/**
 * Gives the input's solutions that meet some comparisons with the left row, as in this right side:
 *
 *     ?order :item ?item ; :time ?t LATERAL { ?price :of ?item ; :since ?since FILTER(?since <= ?t) }
 *
 * A partition is the input's solutions for one value of the `key`, here the prices of one `?item`.
 *
 * The operator starts as the plain loop: it evaluates the input for each left row and tests each solution. When a key comes again,
 * it tries to index that partition, reading no more than the rows wasted so far justify. So a few left rows never cost a full scan.
 */
export function buildPartitionIndex(plan: PlanOf<'partition-index'>, context: BuildContext): Operator {
  const { slots, timeSlice, semantics, budget } = context.execution;
  const operator = buildOperator(plan.input, context);
  const residual = plan.residual && { run: buildOperator(plan.residual, context), waits: plan.residual.waits };
  const conditions = [...plan.equalities, ...plan.rangeConditions].map(({ condition }) => compileSync(condition, context));
  const meetsComparisons = (row: Row): boolean => conditions.every(condition => isTrue(condition(row), semantics));
  const keyOf = buildCorrelationKey({ variables: plan.key, hasMinus: false }, slots);
  const keySlots = [ACTIVE_GRAPH, ...slots.ofAll(plan.key)];
  const indexer = new RangeIndexer(plan, context);
  const inTopKOrder = plan.topK && buildRangeTopK(plan.topK, context);
  const inInputOrder = buildInputOrder(context);
  const aggregateRanges = plan.aggregation && buildRangeAggregates(plan.aggregation, context);
  const group = plan.aggregation && buildGrouping(plan.aggregation, context);
  const usages = new BoundedCache<PartitionUsage>(() => 0, budget);
  const indexes = new Map<string, RangeIndex>();
  let indexedRows = 0;
  if (context.explainNode) {
    context.explainNode.note = (): string => indexes.size > 0 ? `${indexedRows} rows indexed` : 'no index was worth building';
  }

  /** Applies the rest of the FILTER, and the aggregation, to rows that meet the comparisons. */
  function finish(row: Row, rows: PausableIterable<Row>): PausableIterable<Row> {
    const tested = residual ? toOperator([{ run: () => rows }, residual], context, plan.topK?.top ?? plan.wanted)(row) : rows;
    return group ? group(row, tested) : tested;
  }

  /** The plain loop. */
  function withoutIndex(row: Row, key: string): PausableIterable<Row> {
    const getUsage = (): PartitionUsage => {
      const usage = usages.get(key) ?? { wastedRows: 0, nextAttempt: 0 };
      if (usage.wastedRows === 0) {
        usages.set(key, usage);
      }
      return usage;
    };
    const countsKeptRows = Boolean(inTopKOrder ?? aggregateRanges);
    return finish(row, new MeteredFilterIterator(operator(row), timeSlice, meetsComparisons, countsKeptRows, getUsage));
  }

  function* extendWithEntries(row: Row, entries: Iterable<IndexEntry>): PausableIterable<Row> {
    for (const entry of entries) {
      yield indexer.extend(row, entry);
      if (timeSlice.isOver()) {
        yield timeSlice.pause();
      }
    }
  }

  function fromIndex(row: Row, index: RangeIndex): PausableIterable<Row> {
    const ranges = indexer.search(index, row);
    if (inTopKOrder) {
      return sliceRows(finish(row, extendWithEntries(row, inTopKOrder(ranges))), 0, plan.topK!.top);
    }
    return aggregateRanges?.(row, ranges) ?? finish(row, extendWithEntries(row, inInputOrder(ranges)));
  }

  /** Indexes the row's partition if it is small enough, and then answers the row in either case. */
  function* tryToIndex(row: Row, key: string, usage: PartitionUsage): PausableIterable<Row> {
    const limit = Math.min(ATTEMPT_FACTOR * usage.wastedRows, budget.availableRows);
    // If the memory budget is what limits this attempt, a later one would get no further.
    usage.nextAttempt = limit < ATTEMPT_FACTOR * usage.wastedRows ? Number.POSITIVE_INFINITY : limit;
    const rows = yield* collectUpTo(operator(slots.only(row, keySlots)), limit);
    if (rows && budget.reserve(rows.length * ROW_BYTES)) {
      indexes.set(key, yield* indexer.index(rows));
      indexedRows += rows.length;
    }
    const index = indexes.get(key);
    yield* index ? fromIndex(row, index) : withoutIndex(row, key);
  }

  return (row) => {
    const key = keyOf(row);
    const index = indexes.get(key);
    if (index) {
      return fromIndex(row, index);
    }
    const usage = usages.get(key);
    return usage && usage.wastedRows >= usage.nextAttempt ? tryToIndex(row, key, usage) : withoutIndex(row, key);
  };
}
