// Reads the ranges of a partition's index in another order than the index's own.
import type { TopK } from '../../planner/plan/nodes';
import type { RowTerm } from '../../rows/row-term';
import { SegmentTree } from '../../rows/segment-tree';
import { binarySearch } from '../../rows/sort';
import { rowTermOf } from '../../values/outcome';
import type { BuildContext } from '../context';
import { compileSync } from '../expression/expression';
import { compareByKeys } from '../order/order';
import type { Bucket, IndexEntry, IndexRange } from './range-index';

interface Ranking {
  keys: (RowTerm | undefined)[][];
  best: SegmentTree;
}

/** A range, and the best of it. */
interface Head extends IndexRange {
  at: number;
  ranking: Ranking;
}

/** Gives the entries of some ranges in the order of an ORDER BY, in logarithmic time for each. */
export function buildRangeTopK({ keys }: Pick<TopK, 'keys'>, context: BuildContext): (ranges: IndexRange[]) => Iterable<IndexEntry> {
  const compiled = keys.map(({ expressionPlan }) => compileSync(expressionPlan.expression, context));
  const byKeys = compareByKeys(keys, context.execution.semantics.order);
  const rankings = new WeakMap<Bucket, Ranking>();

  function rank({ entries }: Bucket): Ranking {
    const values = entries.map(({ row }) => compiled.map(key => rowTermOf(key(row))));
    const best = new SegmentTree(entries.length, (a, b) => byKeys(values[a], values[b]) || entries[a].inputPosition - entries[b].inputPosition);
    return { keys: values, best };
  }

  const compare = (a: Head, b: Head): number =>
    byKeys(a.ranking.keys[a.at], b.ranking.keys[b.at]) || a.bucket.entries[a.at].inputPosition - b.bucket.entries[b.at].inputPosition;

  return function* (ranges: IndexRange[]): Iterable<IndexEntry> {
    // The best comes last.
    const heads: Head[] = [];
    function add(bucket: Bucket, start: number, end: number): void {
      if (start < end) {
        const ranking = rankings.get(bucket) ?? rankings.set(bucket, rank(bucket)).get(bucket)!;
        const head = { bucket, start, end, ranking, at: ranking.best.find(start, end) };
        heads.splice(binarySearch(0, heads.length, position => compare(heads[position], head) < 0), 0, head);
      }
    }
    ranges.forEach(({ bucket, start, end }) => add(bucket, start, end));
    for (let head = heads.pop(); head; head = heads.pop()) {
      yield head.bucket.entries[head.at];
      add(head.bucket, head.start, head.at);
      add(head.bucket, head.at + 1, head.end);
    }
  };
}

/** A LIMIT or an EXISTS often reads no more entries than this, and should not pay for a sort of the whole range. */
const FOUND_ONE_BY_ONE = 16;
/** Up to this size, sorting a range costs less than finding its first entries one by one. */
const SORTED_AT_ONCE = 64;

/**
 * Gives the entries of some ranges in the order in which they were found, which is their order without an index.
 * So GROUP_CONCAT, SAMPLE and the ties of an ORDER BY do not change once the index is built.
 */
export function buildInputOrder(context: BuildContext): (ranges: IndexRange[]) => Iterable<IndexEntry> {
  const oneByOne = buildRangeTopK({ keys: [] }, context);
  return function* (ranges: IndexRange[]): Iterable<IndexEntry> {
    let given = 0;
    if (ranges.reduce((size, { start, end }) => size + end - start, 0) > SORTED_AT_ONCE) {
      for (const entry of oneByOne(ranges)) {
        yield entry;
        if (++given === FOUND_ONE_BY_ONE) {
          break;
        }
      }
    }
    const entries = ([] as IndexEntry[]).concat(...ranges.map(({ bucket, start, end }) => bucket.entries.slice(start, end)));
    yield* entries.sort((a, b) => a.inputPosition - b.inputPosition).slice(given);
  };
}
