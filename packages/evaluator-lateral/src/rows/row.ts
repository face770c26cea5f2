// Rows, which are arrays with a slot for each variable, and the functions that build and merge them.
import { Provenance, type RowTerm } from './row-term';

/**
 * A solution. Each variable of the query has a fixed index, its slot, which holds `undefined` while the variable is unbound. Slots 0 and 1
 * hold the active graph and the provenance. A row must not be changed once it has been passed on.
 */
export type Row = (RowTerm | undefined)[];

/** The slot that holds the graph of the enclosing GRAPH clause. It is empty for the default graph. */
export const ACTIVE_GRAPH = 0;
/** The name of the active graph's slot. It is not a legal variable name, so no variable of a query can clash with it. */
export const ACTIVE_GRAPH_NAME = '_:active graph';

const PROVENANCE = 1;
const FIRST_VARIABLE = 2;

/** Maps the names of the variables of one query to their slots. */
export class Slots {
  private readonly slots: Map<string, number>;
  private readonly template: Row;

  public constructor(public readonly names: string[]) {
    this.slots = new Map(names.map((name, position) => [name, position + FIRST_VARIABLE])).set(ACTIVE_GRAPH_NAME, ACTIVE_GRAPH);
    this.template = Array.from({ length: names.length + FIRST_VARIABLE });
  }

  /**
   * The slot of a variable. A new name, such as one that the planner generated, gets a slot past the end of the rows, which grow when that
   * slot is bound.
   */
  public of(name: string): number {
    return this.slots.get(name) ?? this.slots.set(name, this.slots.size + FIRST_VARIABLE - 1).get(name)!;
  }

  public ofAll(names: Iterable<string>): number[] {
    return [...names].map(name => this.of(name));
  }

  public emptyRow(): Row {
    return this.template.slice();
  }

  /** A new row with only these slots of `row`. */
  public only(row: Row, slots: number[]): Row {
    const result = this.template.slice();
    for (let position = 0; position < slots.length; position++) {
      result[slots[position]] = row[slots[position]];
    }
    return result;
  }
}

/** Binds a slot of a row that is still being built. Returns false if the slot already holds a different term. */
export function bindSlot(row: Row, slot: number, rowTerm: RowTerm): boolean {
  const held = row[slot];
  if (held === undefined) {
    row[slot] = rowTerm;
    return true;
  }
  return held.isSame(rowTerm);
}

export function provenanceOf(row: Row): Provenance | undefined {
  return row[PROVENANCE] as Provenance | undefined;
}

/** Adds to the provenance of a row that is being built. */
export function addProvenance(row: Row, added: Provenance | undefined): void {
  if (added !== undefined) {
    row[PROVENANCE] = Provenance.join(provenanceOf(row), added);
  }
}

/** The row without its provenance. Inject this when the results will be shared with other left rows, which must not inherit it. */
export function withoutProvenance(row: Row): Row {
  return row[PROVENANCE] === undefined ? row : row.with(PROVENANCE, undefined);
}

/**
 * A copy of `row` with what `other` has in `slots`, and with the provenance of both. Returns `undefined` if they differ in one of those
 * slots.
 */
export function mergeRows(row: Row, other: Row, slots: number[]): Row | undefined {
  const merged = row.slice();
  for (const slot of slots) {
    const rowTerm = other[slot];
    if (rowTerm !== undefined && !bindSlot(merged, slot, rowTerm)) {
      return undefined;
    }
  }
  addProvenance(merged, provenanceOf(other));
  return merged;
}
