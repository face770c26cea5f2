import type * as RDF from '@rdfjs/types';
import { assertComparable } from '../data/blank-nodes';

/** A solution: each variable of the query has a slot. A row is not changed once it has been passed on. */
export type Row = (RDF.Term | undefined)[];

/** The slot that holds the graph of the enclosing GRAPH clause. It is empty for the default graph. */
export const ACTIVE_GRAPH = 0;

export class Slots {
  private readonly slots: Map<string, number>;
  private readonly blank: Row;

  public constructor(private readonly names: string[]) {
    this.slots = new Map(names.map((name, position) => [name, position + 1]));
    this.blank = Array.from({ length: this.slots.size + 1 });
  }

  public of(name: string): number {
    return this.slots.get(name)!;
  }

  public nameOf(slot: number): string {
    return this.names[slot - 1];
  }

  public ofAll(names: Iterable<string>): number[] {
    return [...names].map(name => this.of(name));
  }

  public emptyRow(): Row {
    return this.blank.slice();
  }
}

/** A string that only equal terms share. */
export function termKey(term: RDF.Term | undefined): string {
  switch (term?.termType) {
    case 'NamedNode':
      // No other key starts with a lower-case letter, and the IRI's own string has been hashed before.
      return term.value.charCodeAt(0) >= 0x61 ? term.value : `<${term.value}`;
    case 'Literal':
      return `"${term.value.length}"${term.value}${term.language ? `@${term.language}--${term.direction ?? ''}` : `^${term.datatype.value}`}`;
    case 'Quad':
      return `(${rowKey([term.subject, term.predicate, term.object], [0, 1, 2])}`;
    default:
      return term ? `_${term.value}` : '';
  }
}

export function rowKey(row: Row, slots: number[], keyOf = termKey): string {
  if (slots.length === 1) {
    return keyOf(row[slots[0]]);
  }
  let key = '';
  for (const slot of slots) {
    const part = keyOf(row[slot]);
    key += `${part.length}:${part}`;
  }
  return key;
}

export function isSame(a: RDF.Term, b: RDF.Term): boolean {
  if (a === b || a.equals(b)) {
    return true;
  }
  assertComparable(a, b);
  return false;
}

/** Binds a slot of a row that is being built. False if it holds another term. */
export function assign(row: Row, slot: number, term: RDF.Term): boolean {
  const held = row[slot];
  if (held === undefined) {
    row[slot] = term;
    return true;
  }
  return isSame(held, term);
}

/** The row with what `other` has in these slots, or nothing if the two are not compatible. */
export function merge(row: Row, other: Row, slots: number[]): Row | undefined {
  const merged = row.slice();
  for (const slot of slots) {
    const term = other[slot];
    if (term !== undefined && !assign(merged, slot, term)) {
      return undefined;
    }
  }
  return merged;
}
