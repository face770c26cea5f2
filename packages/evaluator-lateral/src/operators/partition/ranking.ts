// Reads ranges of a range index in another order than the index's own: that of an ORDER BY, or that of the input.
import Heap from 'mnemonist/heap';
import type { SortKey } from '../../planner/plan/nodes';
import type { Task } from '../../rows/pausable';
import { SegmentTree } from '../../rows/segment-tree';
import { allPositions, insertionSort, inverse, sortPositions } from '../../rows/sort-positions';
import type { TermColumn } from '../../rows/term-column';
import { sortNumbersOf } from '../../values/standard/compare';
import { valueColumnOf } from '../../values/standard/value-column';
import type { BuildContext } from '../context';
import type { RangeIndex } from './range-index';
import type { Ranges } from './range-key';
import { buildColumnEvaluator } from './solution-table';

/** Gives the positions of some rows of an index one by one, and then -1. */
export interface PositionCursor {
  next: () => number;
}

export function sizeOf(ranges: Ranges): number {
  let size = 0;
  for (let at = 0; at < ranges.length; at += 2) {
    size += ranges[at + 1] - ranges[at];
  }
  return size;
}

/** An order of all rows of an index. A row's place in that order is its rank. */
export class Ranking {
  /** Each row's rank, by its position. */
  public readonly ranks: number[];
  /** 1 if the ranks rise with the positions, -1 if they fall, and 0 otherwise. */
  private readonly direction: number;
  private tree: SegmentTree | undefined = undefined;

  /** @param positions Each row's position, by its rank. */
  public constructor(public readonly positions: number[]) {
    this.ranks = inverse(positions);
    const isAscending = positions.every((position, rank) => position === rank);
    this.direction = isAscending ? 1 : -Number(positions.every((position, rank) => position === positions.length - 1 - rank));
  }

  /** The least rank from position `start` up to, but not including, `end`. */
  public least(start: number, end: number): number {
    // The commonest order is that of the range key itself, or its reverse.
    if (this.direction !== 0) {
      return this.ranks[this.direction > 0 ? start : end - 1];
    }
    return (this.tree ??= new SegmentTree(this.ranks)).least(start, end);
  }

  /** The position of the first row of some ranges, or -1 if they are empty. */
  public first(ranges: Ranges): number {
    let least = -1;
    for (let at = 0; at < ranges.length; at += 2) {
      const rank = this.least(ranges[at], ranges[at + 1]);
      least = at === 0 || rank < least ? rank : least;
    }
    return least < 0 ? least : this.positions[least];
  }

  /** The positions in some ranges, in order. */
  public sorted(ranges: Ranges): number[] {
    const { ranks } = this;
    const positions: number[] = [];
    for (let at = 0; at < ranges.length; at += 2) {
      for (let position = ranges[at]; position < ranges[at + 1]; position++) {
        positions.push(position);
      }
    }
    if (positions.length > MAX_INSERTION_SORT) {
      return positions.sort((a, b) => ranks[a] - ranks[b]);
    }
    insertionSort(positions, 0, positions.length, { numbers: ranks, breakTie: undefined });
    return positions;
  }

  /** Like {@link sorted}, but lazy, so that a LIMIT or an EXISTS pays only for the rows that it reads. */
  public read(ranges: Ranges): PositionCursor {
    return new RankedCursor(this, ranges);
  }
}

const MAX_INSERTION_SORT = 24;
/** Finding one row in a tree costs about as much as sorting this many. */
const ROWS_PER_SEARCH = 8;

/** A range that is still to be read, with the least rank in it. */
interface RankedRange {
  start: number;
  end: number;
  rank: number;
}

const byRank = (a: RankedRange, b: RankedRange): number => a.rank - b.rank;

/**
 * Each step takes the best row of all ranges, found in logarithmic time, and splits its range into the parts before and after that row.
 * Once that has cost as much as a sort, the ranges are sorted.
 */
class RankedCursor implements PositionCursor {
  private given = 0;
  private queue: Heap<RankedRange> | undefined = undefined;
  private sorted: number[] | undefined = undefined;
  private readonly size: number;

  public constructor(private readonly ranking: Ranking, private readonly ranges: Ranges) {
    this.size = sizeOf(ranges);
  }

  public next(): number {
    const { ranking, ranges } = this;
    const number = this.given++;
    if (number >= this.size) {
      return -1;
    }
    if (number === 0) {
      return ranking.first(ranges);
    }
    if (number * ROWS_PER_SEARCH >= this.size / 2) {
      return (this.sorted ??= ranking.sorted(ranges))[number];
    }
    if (!this.queue) {
      this.queue = new Heap(byRank);
      for (let at = 0; at < ranges.length; at += 2) {
        this.add(ranges[at], ranges[at + 1]);
      }
      this.take();
    }
    return this.take();
  }

  private add(start: number, end: number): void {
    if (start < end) {
      this.queue!.push({ start, end, rank: this.ranking.least(start, end) });
    }
  }

  private take(): number {
    const { start, end, rank } = this.queue!.pop()!;
    const position = this.ranking.positions[rank];
    this.add(start, position);
    this.add(position + 1, end);
    return position;
  }
}

/** The positions of an index's rows in the order in which the input gave them. */
function inInputOrder({ inputPositions }: RangeIndex): number[] {
  const byInputPosition = inverse(inputPositions, inputPositions.reduce((most, each) => Math.max(most, each), -1) + 1);
  return byInputPosition.length === inputPositions.length ? byInputPosition : byInputPosition.filter(position => position >= 0);
}

/**
 * Gives a function that ranks the rows of an index by the keys of an ORDER BY. Ties are in the order of the input, which is their order
 * without an index. So GROUP_CONCAT, SAMPLE and the ties of an ORDER BY do not change once the index is built.
 */
export function buildRanker(keys: SortKey[], context: BuildContext): (index: RangeIndex) => Task<Ranking> {
  const { semantics: { order, standardValueOf }, timeSlice } = context.execution;
  const evaluators = keys.map(({ expressionPlan }) => buildColumnEvaluator(expressionPlan.expression, context));
  const signs = keys.map(({ descending }) => descending ? -1 : 1);

  return function* (index: RangeIndex): Task<Ranking> {
    if (keys.length === 0) {
      return new Ranking(inInputOrder(index));
    }
    const columns: TermColumn[] = [];
    for (const evaluate of evaluators) {
      columns.push(yield* evaluate(index.solutions));
    }
    const { numbers, isDecisive } = sortNumbersOf(valueColumnOf(columns[0], standardValueOf!));
    const { inputPositions } = index;
    function breakTie(a: number, b: number): number {
      let result = 0;
      for (let number = isDecisive ? 1 : 0; result === 0 && number < columns.length; number++) {
        result = signs[number] * order(columns[number].at(a), columns[number].at(b));
      }
      return result || inputPositions[a] - inputPositions[b];
    }
    // The key is usually the one that the index is sorted by. Starting from that order, or its reverse, leaves little to sort.
    const positions = allPositions(numbers.length);
    if (signs[0] < 0) {
      positions.reverse().forEach(position => numbers[position] = -numbers[position]);
    }
    yield* sortPositions(positions, 0, positions.length, { numbers, breakTie }, timeSlice);
    return new Ranking(positions);
  };
}
