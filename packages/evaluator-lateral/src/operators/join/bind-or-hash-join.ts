// A join that starts as a bind join, and turns into a hash join if its lookups keep doing work that gives no rows.
import type { PlanOf } from '../../planner/plan/nodes';
import { ROW_BYTES } from '../../rows/memory-budget';
import { isList, type PausableIterable, Pause } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { ACTIVE_GRAPH, type Row } from '../../rows/row';
import type { RowTerm } from '../../rows/row-term';
import { type BuildContext, buildOperator, type ExecutionContext } from '../context';
import { JoinTable } from './join-table';

// Amounts of work, in the units of `TimeSlice.work`: about a unit for each row that an operator handles.
/** What a lookup may take, and what each of its rows may, without counting as waste. */
const FAIR_WORK = 8;
/** What it takes to put a solution in the table. */
const INSERT_WORK = 2;
/** Less waste than this is not worth a table. */
const MIN_WASTE = 256;

/** The two ways to evaluate one operand, and the slots of its {@link JoinTable}. */
export interface BindOrHash {
  /** Gives the rows that extend a row. */
  lookUp: Operator;
  /** Gives all solutions, for a row that has only the active graph. */
  readAll: Operator;
  joined: number[];
  output: number[];
}

/** Passes on the rows of one lookup, and charges the work that they take. Like a `Cursor`, it is its own iterator result. */
class MeteredIterator {
  public done = false;
  public value!: Row | Pause;

  /** @param allowance The work that this lookup may still do without waste. */
  public constructor(private readonly rows: Iterator<Row | Pause>, private readonly join: BindOrHashJoin, private allowance: number) {}

  public [Symbol.iterator](): Iterator<Row | Pause> {
    return this as Iterator<Row | Pause>;
  }

  public next(): this {
    const { timeSlice } = this.join.execution;
    const before = timeSlice.work;
    const next = this.rows.next();
    this.done = next.done === true;
    this.value = next.value as Row | Pause;
    this.allowance = this.join.charge(timeSlice.work - before, this.allowance + (this.done || this.value instanceof Pause ? 0 : FAIR_WORK));
    return this;
  }

  public return(): this {
    this.rows.return?.();
    this.done = true;
    return this;
  }
}

/**
 * No one knows beforehand what reading all solutions would cost. So the table is built a little at a time, with as much work as the
 * lookups have wasted. The join then takes at most about twice as long as the better of the two ways.
 */
export class BindOrHashJoin {
  /** The table, once it is complete. */
  public table: JoinTable | undefined = undefined;
  /** The active graph that the table is for. */
  private graph: RowTerm | undefined = undefined;
  /** The work that lookups have wasted, less what has been spent on the table. */
  private waste = 0;
  private building: { table: JoinTable; solutions: Iterator<Row | Pause> } | undefined = undefined;
  /** False while the building waits, and for good once it has failed or outgrown the memory budget. */
  private mayBuild = true;

  public constructor(private readonly ways: BindOrHash, public readonly execution: ExecutionContext) {}

  public match(row: Row): PausableIterable<Row> {
    if (row[ACTIVE_GRAPH] !== this.graph) {
      this.dropTable();
      this.graph = row[ACTIVE_GRAPH];
    }
    if (this.waste > MIN_WASTE && this.mayBuild && !this.table) {
      this.build(row);
    }
    if (this.table) {
      return this.table.join(row);
    }
    const { timeSlice } = this.execution;
    const before = timeSlice.work;
    const rows = this.ways.lookUp(row);
    const allowance = this.charge(timeSlice.work - before, FAIR_WORK * (1 + (isList(rows) ? rows.length : 0)));
    return isList(rows) ? rows : new MeteredIterator(rows[Symbol.iterator](), this, allowance);
  }

  /** Counts work beyond an allowance as waste, and returns what is left of the allowance. */
  public charge(work: number, allowance: number): number {
    this.waste += Math.max(0, work - allowance);
    return Math.max(0, allowance - work);
  }

  private build(row: Row): void {
    const { execution: { slots, timeSlice, budget }, ways: { readAll, joined, output } } = this;
    const end = timeSlice.work + this.waste;
    try {
      const { table, solutions } = this.building ??=
        { table: new JoinTable(joined, output, timeSlice), solutions: readAll(slots.only(row, [ACTIVE_GRAPH]))[Symbol.iterator]() };
      while (timeSlice.work < end && this.mayBuild && !this.table) {
        const next = solutions.next();
        if (next.done) {
          this.table = table;
        } else if (next.value instanceof Pause) {
          this.mayBuild = false;
          void next.value.until.then(() => this.mayBuild = true);
        } else if (budget.reserveRows(1)) {
          table.add(next.value);
          timeSlice.work += INSERT_WORK;
        } else {
          this.giveUp();
        }
      }
      this.waste = end - timeSlice.work;
    } catch {
      // The solution that failed may be one that no row joins with. If one does, its lookup meets the same error.
      this.giveUp();
    }
  }

  private giveUp(): void {
    this.dropTable();
    this.mayBuild = false;
  }

  private dropTable(): void {
    this.building?.solutions.return?.();
    this.execution.budget.release((this.building?.table.size ?? 0) * ROW_BYTES);
    this.building = this.table = undefined;
    this.waste = 0;
  }
}

/**
 * Injects each row into `input`, until the solutions of `whole` have been hashed. In `?s :id ?i MINUS { :a :knows+ ?s }`, each lookup
 * walks all that `:a` reaches, and so the second row already finds a table.
 */
export function buildBindOrHashJoin({ input, whole, hashVariables, output }: PlanOf<'bind-or-hash-join'>, context: BuildContext): Operator {
  const { execution, explainNode } = context;
  const [lookUp, joined] = [buildOperator(input, context), execution.slots.ofAll(hashVariables)];
  let operator: Operator | undefined;
  const readAll: Operator = row => (operator ??= buildOperator(whole, context))(row);
  const join = new BindOrHashJoin({ lookUp, readAll, joined, output: execution.slots.ofAll(output) }, execution);
  if (explainNode) {
    explainNode.note = (): string => join.table ? `${join.table.size} rows hashed` : '';
  }
  return row => join.match(row);
}
