import { Provenance, type RowTerm } from './row-term';

/** A solution: each variable of the query has a slot. A row is not changed once it has been passed on. */
export type Row = (RowTerm | undefined)[];

/** The slot that holds the graph of the enclosing GRAPH clause. It is empty for the default graph. */
export const ACTIVE_GRAPH = 0;
/** The name of that slot. No variable of a query can have it. */
export const ACTIVE_GRAPH_NAME = '_:active graph';

const PROVENANCE = 1;
const FIRST_VARIABLE = 2;

export class Slots {
  private readonly slots: Map<string, number>;
  private readonly blank: Row;

  public constructor(public readonly names: string[]) {
    this.slots = new Map(names.map((name, position) => [name, position + FIRST_VARIABLE])).set(ACTIVE_GRAPH_NAME, ACTIVE_GRAPH);
    this.blank = Array.from({ length: names.length + FIRST_VARIABLE });
  }

  /** A variable that the planner has made up gets a slot beyond the end of the rows, which grow as it is bound. */
  public of(name: string): number {
    return this.slots.get(name) ?? this.slots.set(name, this.slots.size + FIRST_VARIABLE - 1).get(name)!;
  }

  public ofAll(names: Iterable<string>): number[] {
    return [...names].map(name => this.of(name));
  }

  public emptyRow(): Row {
    return this.blank.slice();
  }

  /** A row with nothing but what another has in these slots. */
  public only(row: Row, slots: number[]): Row {
    const result = this.blank.slice();
    for (let position = 0; position < slots.length; position++) {
      result[slots[position]] = row[slots[position]];
    }
    return result;
  }
}

/** Binds a slot of a row that is being built. False if it holds another term. */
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

/** For an evaluation whose results other rows will share. */
export function withoutProvenance(row: Row): Row {
  return row[PROVENANCE] === undefined ? row : row.with(PROVENANCE, undefined);
}

/** The row with what `other` has in these slots, and with its provenance. Nothing if the two are not compatible. */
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
