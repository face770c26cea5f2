// The hash table of a join, in which both the solutions and the rows that look them up may leave some of the join's variables unbound.
import { build } from '@comunica-lateral/algebra-lateral/internal';
import { originsIn } from '../../rows/blank-nodes';
import { Cursor } from '../../rows/cursor';
import { bucketKey } from '../../rows/equality';
import { EMPTY, flatMap, isList, type PausableIterable } from '../../rows/pausable';
import { mergeRows, type Row } from '../../rows/row';
import { RowMap } from '../../rows/row-map';
import { RowTerm } from '../../rows/row-term';
import type { TimeSlice } from '../../rows/time-slice';

/** The solutions that bind the same join variables. */
interface Group {
  bound: number[];
  solutions: Row[];
  /** The solutions by their terms in some of the `bound` slots: those that a probing row binds too. The key is from {@link shapeOf}. */
  indexes: Map<string, RowMap<Row[]>>;
}

/** Which of some slots a row binds, as a text. */
function shapeOf(row: Row, slots: number[]): string {
  let shape = '';
  for (let position = 0; position < slots.length; position++) {
    shape += row[slots[position]] ? '1' : '0';
  }
  return shape;
}

/** The row by which to hash. All blank nodes of one endpoint share a bucket, so that `mergeRows` throws if they cannot be compared. */
function keyOf(row: Row, slots: number[]): Row {
  let key = row;
  for (const slot of slots) {
    if (row[slot]?.mayBeForeignBlank && originsIn(row[slot].term).length > 0) {
      key = key.with(slot, new RowTerm(build.DF.variable(bucketKey(row[slot]))));
    }
  }
  return key;
}

function addTo(index: RowMap<Row[]>, key: Row, solution: Row): void {
  if (!index.get(key)?.push(solution)) {
    index.set(key, [solution]);
  }
}

/** Merges each of some solutions with one row, and drops those that are not compatible with it. */
class MergeIterator extends Cursor<Row, Row> {
  public constructor(solutions: PausableIterable<Row>, timeSlice: TimeSlice, private readonly row: Row, private readonly slots: number[]) {
    super(solutions, timeSlice);
  }

  protected map(solution: Row): Row | undefined {
    return mergeRows(this.row, solution, this.slots);
  }
}

/**
 * A row is only compared with the solutions that agree with it on all variables that both bind. So a key that BIND or OPTIONAL may leave
 * unbound is hashed like any other.
 */
export class JoinTable {
  public size = 0;
  private readonly groups: Group[] = [];
  private readonly groupsByShape = new Map<string, Group>();

  /**
   * @param joined The slots that both a solution and a row may bind.
   * @param output The slots that a solution adds to a row.
   */
  public constructor(private readonly joined: number[], private readonly output: number[], private readonly timeSlice: TimeSlice) {}

  /** All solutions must be added before the first is looked up. */
  public add(solution: Row): void {
    const shape = shapeOf(solution, this.joined);
    let group = this.groupsByShape.get(shape);
    if (!group) {
      const bound = this.joined.filter(slot => solution[slot]);
      group = { bound, solutions: [], indexes: new Map([['1'.repeat(bound.length), new RowMap<Row[]>(bound)]]) };
      this.groupsByShape.set(shape, group);
      this.groups.push(group);
    }
    group.solutions.push(solution);
    const key = keyOf(solution, group.bound);
    group.indexes.forEach(index => addTo(index, key, solution));
    this.size++;
  }

  /**
   * The row, merged with each compatible solution.
   * @param needsCommonVariable Whether a solution only counts if it binds a variable that the row binds too, as for MINUS.
   */
  public join(row: Row, needsCommonVariable = false): PausableIterable<Row> {
    const { groups, output } = this;
    const solutions = groups.length === 1 ?
      this.find(groups[0], row, needsCommonVariable) :
      flatMap(groups, group => this.find(group, row, needsCommonVariable));
    if (isList(solutions) && solutions.length < 2) {
      const merged = solutions[0] && mergeRows(row, solutions[0], output);
      return merged ? [merged] : EMPTY;
    }
    return new MergeIterator(solutions, this.timeSlice, row, output);
  }

  private find({ bound, solutions, indexes }: Group, row: Row, needsCommonVariable: boolean): readonly Row[] {
    const shape = shapeOf(row, bound);
    if (!shape.includes('1')) {
      return needsCommonVariable ? EMPTY : solutions;
    }
    let index = indexes.get(shape);
    if (!index) {
      indexes.set(shape, index = new RowMap(bound.filter(slot => row[slot])));
      solutions.forEach(solution => addTo(index!, keyOf(solution, bound), solution));
    }
    return index.get(keyOf(row, bound)) ?? EMPTY;
  }
}
