// Reads ranges of a range index in the order of a distance to the left row, such as `ABS(?price - ?target)`, nearest first.
import Heap from 'mnemonist/heap';
import { functionNameOf } from '@comunica-lateral/algebra-lateral/internal';
import type { Distance, SortKey } from '../../planner/plan/nodes';
import type { Task } from '../../rows/pausable';
import type { Row } from '../../rows/row';
import type { RowTerm } from '../../rows/row-term';
import type { TimeSlice } from '../../rows/time-slice';
import { rowTermOf } from '../../values/outcome';
import { areComparable, type Bounds, BoundsProgram, Scale, scaleOf } from '../../values/standard/bounds';
import type { BuildContext } from '../context';
import { compileSync } from '../expression/expression';
import { type Column, coordinatesOf, PointNode } from './point-tree';
import type { RangeIndex } from './range-index';
import type { Ranges } from './range-key';
import { buildRanker, type PositionCursor, type Ranking } from './ranking';
import { buildColumnEvaluator } from './solution-table';

/** A node that has not been opened. No distance in it is below `least`. */
interface Region {
  node: PointNode;
  least: number;
}

/** Rows that have the same distance. They are in the order of the other keys, and the next to be given is at `at`. */
interface Point {
  positions: readonly number[];
  at: number;
  distance: RowTerm | undefined;
  number: number;
  scale: Scale;
}

/** What the searches in one index share. For a descending order `sign` is -1, and each `least` and `number` has its sign turned. */
interface Space {
  root: PointNode;
  sign: number;
  timeSlice: TimeSlice;
  /** Bounds on the distances of a node's rows from a left row. They hold until the next call. */
  boundsOf: (node: PointNode, row: Row) => Bounds;
  pointAt: (positions: readonly number[], at: number, row: Row) => Point;
  compare: (a: Point, b: Point) => number;
}

const byNearness = (a: Region, b: Region): number => a.least < b.least ? -1 : 1;

/** A best-first search. A row is given once its distance has been computed, and is below the bound of every region not yet opened. */
class NearestCursor implements PositionCursor {
  private readonly regions = new Heap(byNearness);
  private readonly points: Heap<Point>;
  /** The points whose distance is an error, or for another reason cannot be compared with the bounds. */
  private strays: Heap<Point> | undefined = undefined;
  /** The scale of the bounds. A region with another scale gets no bound, and so is opened first. */
  private scale = Scale.Unknown;

  public constructor(private readonly space: Space, private readonly ranges: Ranges, private readonly row: Row) {
    this.points = new Heap(space.compare);
    this.enter(space.root);
  }

  public next(): number {
    const { regions, points } = this;
    for (let region = regions.peek(); region && !this.hasPointBelow(region.least); region = regions.peek()) {
      this.open(regions.pop()!.node);
    }
    const [point, stray] = [points.peek(), this.strays?.peek()];
    const heap = stray && (!point || this.space.compare(stray, point) < 0) ? this.strays! : points;
    const best = heap.pop();
    if (!best) {
      return -1;
    }
    const position = best.positions[best.at];
    best.at = this.firstInRanges(best.positions, best.at + 1);
    if (best.at < best.positions.length) {
      heap.push(best);
    }
    return position;
  }

  private hasPointBelow(bound: number): boolean {
    const point = this.points.peek();
    return point !== undefined && point.number < bound;
  }

  private overlaps(first: number, last: number): boolean {
    const { ranges } = this;
    for (let at = 0; at < ranges.length; at += 2) {
      if (first < ranges[at + 1] && last >= ranges[at]) {
        return true;
      }
    }
    return false;
  }

  private firstInRanges(positions: readonly number[], start: number): number {
    let at = start;
    while (at < positions.length && !this.overlaps(positions[at], positions[at])) {
      at++;
    }
    return at;
  }

  private hasOwnScale(scale: Scale): boolean {
    this.scale = this.scale === Scale.Unknown ? scale : this.scale;
    return areComparable(scale, this.scale);
  }

  private enter(node: PointNode): void {
    if (this.overlaps(node.first, node.last)) {
      const { scale, low, high } = this.space.boundsOf(node, this.row);
      this.regions.push({ node, least: this.hasOwnScale(scale) ? this.space.sign > 0 ? low : -high : Number.NEGATIVE_INFINITY });
    }
  }

  private open(node: PointNode): void {
    const { children, positions } = node;
    this.space.timeSlice.work++;
    for (let position = 0; position < children.length; position++) {
      this.enter(children[position]);
    }
    const at = this.firstInRanges(positions, 0);
    if (at < positions.length) {
      const point = this.space.pointAt(positions, at, this.row);
      (this.hasOwnScale(point.scale) ? this.points : this.strays ??= new Heap(this.space.compare)).push(point);
    }
  }
}

/** Gives the solutions in some ranges, which are not empty, in the order of an ORDER BY for one left row. */
export type OrderedReader = (ranges: Ranges, row: Row) => PositionCursor;

/**
 * Gives a function that prepares an index for an ORDER BY whose first key is a distance. It searches a k-d tree of the rows, and interval
 * arithmetic tells which nodes can be skipped. So the key may be any arithmetic, in any number of dimensions.
 */
export function buildNearest(
  [first, ...others]: SortKey[],
  { columns, fixed, slope }: Distance,
  context: BuildContext,
): (index: RangeIndex) => Task<OrderedReader> {
  const { semantics: { order, standardValueOf }, timeSlice } = context.execution;
  const valueOf = standardValueOf!;
  const { expression } = first.expressionPlan;
  const sign = first.descending ? -1 : 1;
  const program = new BoundsProgram(expression, [...columns, ...fixed]);
  const distanceOf = compileSync(expression, context);
  const evaluators = columns.map(column => buildColumnEvaluator(column, context));
  const compiledFixed = fixed.map(part => compileSync(part, context));
  const rankByOthers = buildRanker(others, context);
  const byColumn = { expressionPlan: { expression: columns[0], exists: [] }, descending: sign * (slope ?? 1) < 0 };
  const rankByColumn = buildRanker([byColumn, ...others], context);
  let aimedAt: Row | undefined;

  function aim(row: Row): void {
    aimedAt = row;
    for (let position = 0; position < compiledFixed.length; position++) {
      const rowTerm = rowTermOf(compiledFixed[position](row));
      program.inputs[columns.length + position].setValue(rowTerm && valueOf(rowTerm));
    }
  }

  function boundsOf(node: PointNode, row: Row): Bounds {
    if (row !== aimedAt) {
      aim(row);
    }
    for (let position = 0; position < columns.length; position++) {
      node.boundsOf(position, program.inputs[position]);
    }
    return program.run();
  }

  function spaceOf({ solutions, keys, buckets }: RangeIndex, values: Column[], { ranks, positions: byRank }: Ranking): Space {
    return {
      root: new PointNode(byRank, values, keys.length > 0 || buckets.all.length > 1 ? true : undefined),
      sign,
      timeSlice,
      boundsOf,
      pointAt(positions, at, row) {
        const distance = rowTermOf(distanceOf(solutions.extend(row, positions[at])));
        const value = distance && valueOf(distance);
        return { positions, at, distance, number: sign * (value?.number ?? 0), scale: scaleOf(value) };
      },
      compare: (a, b) => sign * order(a.distance, b.distance) || ranks[a.positions[a.at]] - ranks[b.positions[b.at]],
    };
  }

  /** The scale of a column whose values are all integers and decimals, all date-times or all dates. Their differences are exact. */
  function exactScaleOf({ scales }: Column): Scale | undefined {
    const [scale] = scales;
    const isExact = scale === Scale.Exact || (functionNameOf(expression) === '-' && (scale === Scale.DateTime || scale === Scale.Date));
    return isExact && scales.every(each => each === scale) ? scale : undefined;
  }

  return function* (index: RangeIndex): Task<OrderedReader> {
    const values: Column[] = [];
    for (const evaluate of evaluators) {
      values.push(coordinatesOf(yield* evaluate(index.solutions), valueOf));
    }
    // A distance such as `?t - ?s` is in the order of its one column, as long as no rounding can make two distances equal.
    const scale = slope && exactScaleOf(values[0]);
    const sloped = scale === undefined ? undefined : yield* rankByColumn(index);
    const ranking = yield* rankByOthers(index);
    let space: Space | undefined;
    return (ranges, row) => {
      const offset = sloped && rowTermOf(compiledFixed[0](row));
      return offset && scaleOf(valueOf(offset)) === scale ?
        sloped.read(ranges) :
        new NearestCursor(space ??= spaceOf(index, values, ranking), ranges, row);
    };
  };
}
