// The operator that decides, while the query runs, when a right side with a correlated FILTER is worth a range index.
import type { PlanOf } from '../../planner/plan/nodes';
import { BoundedCache, type CacheKey } from '../../rows/bounded-cache';
import { itemsOf, Pending, taskOf } from '../../rows/consume';
import { Cursor } from '../../rows/cursor';
import { detach, nextTurn, type PausableIterable, type Task, wait } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import type { TimeSlice } from '../../rows/time-slice';
import { buildGrouping } from '../aggregate/group';
import { type BuildContext, buildOperator, toContinuation } from '../context';
import { compileSync, isTrue } from '../expression/expression';
import { resultsOrRow } from '../join/optional';
import { buildRangeLookup } from './range-lookup';
import { PartitionKey } from './partition-key';
import { SolutionTable } from './solution-table';

/** A partition's usage is only recorded once a single evaluation has read this many rows that an index would have saved. */
const MIN_WASTED_ROWS = 6;
/**
 * An attempt to index a partition reads at most this many times the rows wasted on it so far. If the partition is larger, the next
 * attempt waits until the wasted rows have grown by the same factor.
 */
const ATTEMPT_FACTOR = 4;

/** Savings beyond this many rows are forgotten, so that the operator notices when keys stop coming again. */
const MAX_SAVED_ROWS = 50_000;
/** Below this many saved rows, a partition is not indexed at its first left row. */
const MIN_SAVED_ROWS = 256;
/** What an index costs however small it is, in time and in memory, as a number of rows. */
const INDEX_OVERHEAD = 8;
/** What it costs to ask a source that is not in memory, as a number of rows. */
const LOOKUP_OVERHEAD = 50;

/** A partition that has an index. */
interface RangeLookup {
  operator: Operator;
  size: number;
}

/** What the lack of an index has cost for one partition. */
interface PartitionUsage {
  /** The rows read so far that an index would have saved. */
  wastedRows: number;
  /** The value of `wastedRows` at which to try to build the index. */
  nextAttempt: number;
  /** Set while an attempt waits for a source. The partition's other left rows wait for it. */
  attempt?: Promise<void>;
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
 * Once the indexes have saved enough, they pay for indexing each new partition at its first left row.
 */
export function buildRangeJoin(plan: PlanOf<'range-join'>, context: BuildContext): Operator {
  const { slots, timeSlice, semantics, budget, signal } = context.execution;
  const operator = buildOperator(plan.input, context);
  const residual = plan.residual ? [{ run: buildOperator(plan.residual, context), waits: plan.residual.waits }] : [];
  const applyResidual = toContinuation(residual, context, plan.topK?.top ?? plan.wanted);
  const conditions = [...plan.equalities, ...plan.rangeKeys.flat()].map(({ condition }) => compileSync(condition, context));
  const meetsComparisons = (row: Row): boolean => conditions.every(condition => isTrue(condition(row), semantics));
  const partitionKey = new PartitionKey(plan, context);
  const outputSlots = slots.ofAll(plan.output);
  const group = plan.aggregation && buildGrouping(plan.aggregation, context);
  const usages = new BoundedCache<PartitionUsage>(() => 0, budget);
  const indexes = partitionKey.newMap<RangeLookup>();
  const readsAll = Boolean(plan.topK ?? plan.aggregation);
  let indexPartition: ReturnType<typeof buildRangeLookup> | undefined;
  let indexedRows: number | undefined;
  /** The rows that the indexes have saved, less those spent on indexing a partition at its first left row. */
  let savedRows = 0;
  if (context.explainNode) {
    context.explainNode.note = (): string => indexedRows === undefined ? 'no index was worth building' : `${indexedRows} rows indexed`;
  }

  /** Applies the rest of the FILTER, and the aggregation, to rows that meet the comparisons. */
  function finish(row: Row, rows: PausableIterable<Row>): PausableIterable<Row> {
    const tested = residual.length > 0 ? applyResidual(rows, { row }) : rows;
    return group ? group(row, plan.isOptional ? resultsOrRow(tested, row) : tested) : tested;
  }

  function usageOf(key: CacheKey): PartitionUsage {
    let usage = usages.get(key);
    if (!usage) {
      usages.set(key, usage = { wastedRows: 0, nextAttempt: 0 });
    }
    return usage;
  }

  /** The plain loop. */
  function withoutIndex(row: Row, key: CacheKey): PausableIterable<Row> {
    return finish(row, new MeteredFilterIterator(operator(row), timeSlice, meetsComparisons, readsAll, () => usageOf(key)));
  }

  /** Indexes the row's partition if it has at most `wanted` solutions. */
  function* tryToIndex(row: Row, wanted: number, usage: PartitionUsage | undefined): Task<void> {
    const limit = Math.min(wanted, budget.remainingRows - INDEX_OVERHEAD);
    if (usage) {
      // If the memory budget is what limits this attempt, a later one would get no further.
      usage.nextAttempt = limit < wanted ? Number.POSITIVE_INFINITY : limit;
    }
    const injected = partitionKey.injectedFor(row);
    const solutions = limit > 0 ? yield* taskOf(SolutionTable.read(operator(injected), injected, outputSlots, limit)) : undefined;
    savedRows -= usage ? 0 : (solutions?.length ?? limit) + INDEX_OVERHEAD;
    if (usage && plan.input.waits && solutions?.hasEndpointBlankNodes()) {
      usage.nextAttempt = Number.POSITIVE_INFINITY;
    } else if (solutions && budget.reserveRows(solutions.length + INDEX_OVERHEAD)) {
      const answer = yield* (indexPartition ??= buildRangeLookup(plan, finish, context))(solutions);
      indexes.set(row, { operator: answer, size: solutions.length });
      indexedRows = (indexedRows ?? 0) + solutions.length;
    }
  }

  /** Answers a row after an attempt to index its partition, whether or not that succeeds. */
  function* answerAfter(attempt: Task<unknown>, row: Row, key: CacheKey): Task<PausableIterable<Row>> {
    yield* attempt;
    return indexes.get(row)?.operator(row) ?? withoutIndex(row, key);
  }

  /** Lets the left rows that are ready arrive, and tries to index the partition if more than one of them wants it. */
  async function indexIfShared(row: Row, usage: PartitionUsage): Promise<void> {
    await nextTurn();
    if (usage.wastedRows > LOOKUP_OVERHEAD && !signal.aborted) {
      await detach(tryToIndex(row, readsAll ? Number.POSITIVE_INFINITY : ATTEMPT_FACTOR * usage.wastedRows, usage), signal);
    }
  }

  /** For an input that waits for a source. Many left rows are then under way at once, and must not each start the plain loop. */
  function answerFromSource(row: Row): PausableIterable<Row> {
    const key = partitionKey.cacheKeyOf(row);
    const usage = usageOf(key);
    usage.wastedRows += LOOKUP_OVERHEAD;
    if (!usage.attempt && usage.wastedRows >= usage.nextAttempt) {
      usage.attempt = indexIfShared(row, usage).finally(() => usage.attempt = undefined);
      // The rows that wait for the attempt get its error. They may all have been closed by then.
      usage.attempt.catch(() => undefined);
    }
    return usage.attempt ? itemsOf(new Pending(answerAfter(wait(usage.attempt), row, key))) : withoutIndex(row, key);
  }

  function answerUnindexed(row: Row): PausableIterable<Row> {
    const key = partitionKey.cacheKeyOf(row);
    const usage = usages.get(key);
    // If the plain loop would read the whole partition too, then reading it for an index risks nothing.
    const firstRowLimit = readsAll ? Number.POSITIVE_INFINITY : savedRows;
    const wanted = usage ? ATTEMPT_FACTOR * usage.wastedRows : firstRowLimit;
    const isDue = usage ? usage.wastedRows >= usage.nextAttempt : savedRows >= MIN_SAVED_ROWS;
    return isDue ? itemsOf(new Pending(answerAfter(tryToIndex(row, wanted, usage), row, key))) : withoutIndex(row, key);
  }

  return (row) => {
    const partition = indexes.get(row);
    if (!partition) {
      return plan.input.waits ? answerFromSource(row) : answerUnindexed(row);
    }
    savedRows = Math.min(savedRows + partition.size + INDEX_OVERHEAD, MAX_SAVED_ROWS);
    return partition.operator(row);
  };
}
