// Reads ranges of a range index in another order than the index's own: that of an ORDER BY, or that of the input.
import type { TopK } from '../../planner/plan/nodes';
import { SegmentTree } from '../../rows/segment-tree';
import { binarySearch } from '../../rows/sort';
import { rowTermOf } from '../../values/outcome';
import type { BuildContext } from '../context';
import { compileSync } from '../expression/expression';
import { compareByKeys, type SortValues } from '../order/order';
import type { Bucket, IndexEntry, IndexRange } from './range-index';

/** The ORDER BY values of a bucket's entries, and a segment tree that finds the first entry of any range in that order. */
interface Ranking {
  keys: SortValues[];
  tree: SegmentTree;
}

/** A range that is still to be read. `at` is the position of its first entry in the order of the ORDER BY. */
interface RankedRange extends IndexRange {
  at: number;
  ranking: Ranking;
}

/**
 * Gives the entries of some ranges in the order of an ORDER BY, lazily, so a LIMIT k only pays for k of them. Each step takes the
 * best entry of all ranges, found in logarithmic time, and splits its range into the parts before and after that entry.
 */
export function buildRangeTopK({ keys }: Pick<TopK, 'keys'>, context: BuildContext): (ranges: IndexRange[]) => Iterable<IndexEntry> {
  const compiled = keys.map(({ expressionPlan }) => compileSync(expressionPlan.expression, context));
  const byKeys = compareByKeys(keys, context.execution.semantics.order);
  const rankings = new WeakMap<Bucket, Ranking>();

  function rank({ entries }: Bucket): Ranking {
    const values = entries.map(({ row }) => compiled.map(key => rowTermOf(key(row))));
    const tree = new SegmentTree(entries.length, (a, b) =>
      byKeys(values[a], values[b]) || entries[a].inputPosition - entries[b].inputPosition);
    return { keys: values, tree };
  }

  const compare = (a: RankedRange, b: RankedRange): number =>
    byKeys(a.ranking.keys[a.at], b.ranking.keys[b.at]) || a.bucket.entries[a.at].inputPosition - b.bucket.entries[b.at].inputPosition;

  return function* (ranges: IndexRange[]): Iterable<IndexEntry> {
    // A priority queue, as a sorted array with the best range last.
    const queue: RankedRange[] = [];
    function add(bucket: Bucket, start: number, end: number): void {
      if (start < end) {
        const ranking = rankings.get(bucket) ?? rankings.set(bucket, rank(bucket)).get(bucket)!;
        const range = { bucket, start, end, ranking, at: ranking.tree.find(start, end) };
        queue.splice(binarySearch(0, queue.length, position => compare(queue[position], range) < 0), 0, range);
      }
    }
    ranges.forEach(({ bucket, start, end }) => add(bucket, start, end));
    for (let range = queue.pop(); range; range = queue.pop()) {
      yield range.bucket.entries[range.at];
      add(range.bucket, range.start, range.at);
      add(range.bucket, range.at + 1, range.end);
    }
  };
}

/** This many entries are found one by one before the rest is sorted, since a LIMIT or an EXISTS often reads no more. */
const MAX_FOUND_ONE_BY_ONE = 16;
/** Up to this many entries, sorting them all costs less than finding the first ones one by one. */
const MAX_SORTED_AT_ONCE = 64;

/**
 * Gives the entries of some ranges in the order in which the input gave them, which is their order without an index.
 * So GROUP_CONCAT, SAMPLE and the ties of an ORDER BY do not change once the index is built.
 */
export function buildInputOrder(context: BuildContext): (ranges: IndexRange[]) => Iterable<IndexEntry> {
  const oneByOne = buildRangeTopK({ keys: [] }, context);
  return function* (ranges: IndexRange[]): Iterable<IndexEntry> {
    let given = 0;
    if (ranges.reduce((size, { start, end }) => size + end - start, 0) > MAX_SORTED_AT_ONCE) {
      for (const entry of oneByOne(ranges)) {
        yield entry;
        if (++given === MAX_FOUND_ONE_BY_ONE) {
          break;
        }
      }
    }
    const entries = ([] as IndexEntry[]).concat(...ranges.map(({ bucket, start, end }) => bucket.entries.slice(start, end)));
    yield* entries.sort((a, b) => a.inputPosition - b.inputPosition).slice(given);
  };
}
