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
import { sliced } from '../order/slice';
import { buildRangeAggregates } from './range-aggregates';
import { type IndexEntry, type RangeIndex, RangeIndexer } from './range-index';
import { buildInputOrder, buildRangeTopK } from './range-top-k';

/** A key is only remembered once an evaluation for it has read this many rows that an index would have spared it. */
const WORTH_NOTING = 6;
/** An attempt to index a partition reads up to this many times those rows. The next waits until they are as many as that. */
const PATIENCE = 4;

/** What is known of the partition of one key. */
interface PartitionUsage {
  spent: number;
  nextAttempt: number;
}

/** Passes on the rows that meet the comparisons, and tells of each that an index would have spared. */
class MeteredFilter extends Cursor<Row, Row> {
  private spared = 0;
  private usage: PartitionUsage | undefined = undefined;

  public constructor(
    rows: PausableIterable<Row>,
    timeSlice: TimeSlice,
    private readonly meets: (row: Row) => boolean,
    private readonly sparesAll: boolean,
    private readonly open: () => PartitionUsage,
  ) {
    super(rows, timeSlice);
  }

  protected map(row: Row): Row | undefined {
    const isKept = this.meets(row);
    if ((!isKept || this.sparesAll) && ++this.spared >= WORTH_NOTING) {
      (this.usage ??= this.open()).spent += this.spared === WORTH_NOTING ? WORTH_NOTING : 1;
    }
    return isKept ? row : undefined;
  }
}

/**
 * Starts as the definition: it evaluates its input for each row and tests each solution. A partition is indexed when its key
 * comes again, and only as far as the rows read in vain so far would pay for. So a few left rows never cost a scan.
 */
export function buildPartitionIndex(plan: PlanOf<'partition-index'>, context: BuildContext): Operator {
  const { slots, timeSlice, semantics, budget } = context.execution;
  const operator = buildOperator(plan.input, context);
  const rest = plan.residual && { run: buildOperator(plan.residual, context), waits: plan.residual.waits };
  const conditions = [...plan.equalities, ...plan.bounds].map(({ condition }) => compileSync(condition, context));
  const meets = (row: Row): boolean => conditions.every(condition => isTrue(condition(row), semantics));
  const keyOf = buildCorrelationKey({ variables: plan.key, hasMinus: false }, slots);
  const keySlots = [ACTIVE_GRAPH, ...slots.ofAll(plan.key)];
  const indexer = new RangeIndexer(plan, context);
  const ranked = plan.topK && buildRangeTopK(plan.topK, context);
  const inInputOrder = buildInputOrder(context);
  const totals = plan.aggregation && buildRangeAggregates(plan.aggregation, context);
  const group = plan.aggregation && buildGrouping(plan.aggregation, context);
  const usages = new BoundedCache<PartitionUsage>(() => 0, budget);
  const indexes = new Map<string, RangeIndex>();
  let indexed = 0;
  if (context.explainNode) {
    context.explainNode.note = (): string => indexes.size > 0 ? `${indexed} rows indexed` : 'no index was worth building';
  }

  function finish(row: Row, rows: PausableIterable<Row>): PausableIterable<Row> {
    const tested = rest ? toOperator([{ run: () => rows }, rest], context, plan.topK?.top ?? plan.wanted)(row) : rows;
    return group ? group(row, tested) : tested;
  }

  function directly(row: Row, key: string): PausableIterable<Row> {
    const open = (): PartitionUsage => {
      const usage = usages.get(key) ?? { spent: 0, nextAttempt: 0 };
      if (usage.spent === 0) {
        usages.set(key, usage);
      }
      return usage;
    };
    return finish(row, new MeteredFilter(operator(row), timeSlice, meets, Boolean(ranked ?? totals), open));
  }

  function* extended(row: Row, entries: Iterable<IndexEntry>): PausableIterable<Row> {
    for (const entry of entries) {
      yield indexer.extend(row, entry);
      if (timeSlice.isOver()) {
        yield timeSlice.pause();
      }
    }
  }

  function fromIndex(row: Row, index: RangeIndex): PausableIterable<Row> {
    const ranges = indexer.search(index, row);
    return ranked ?
      sliced(finish(row, extended(row, ranked(ranges))), 0, plan.topK!.top) :
      totals?.(row, ranges) ?? finish(row, extended(row, inInputOrder(ranges)));
  }

  function* attempt(row: Row, key: string, usage: PartitionUsage): PausableIterable<Row> {
    const limit = Math.min(PATIENCE * usage.spent, budget.availableRows);
    usage.nextAttempt = limit < PATIENCE * usage.spent ? Number.POSITIVE_INFINITY : limit;
    const rows = yield* collectUpTo(operator(slots.only(row, keySlots)), limit);
    if (rows && budget.reserve(rows.length * ROW_BYTES)) {
      indexes.set(key, yield* indexer.index(rows));
      indexed += rows.length;
    }
    const index = indexes.get(key);
    yield* index ? fromIndex(row, index) : directly(row, key);
  }

  return (row) => {
    const key = keyOf(row);
    const index = indexes.get(key);
    if (index) {
      return fromIndex(row, index);
    }
    const usage = usages.get(key);
    return usage && usage.spent >= usage.nextAttempt ? attempt(row, key, usage) : directly(row, key);
  };
}
