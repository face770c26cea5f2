// The interface of a writer, which turns the items of a result into text, one at a time.
import type * as RDF from '@rdfjs/types';

/** The bound variables of one row, by their names. */
export type Solution = ReadonlyMap<string, RDF.Term>;

/** Writes one result. Its text is the head, the text of each item, and the tail. */
export interface Writer<Item> {
  head: string;
  /** Throws if the format cannot hold the item. */
  item: (item: Item) => string;
  tail: () => string;
}

/** The whole text of a result that is at hand. */
export function writeAll<Item>(writer: Writer<Item>, items: Item[]): string {
  return writer.head + items.map(item => writer.item(item)).join('') + writer.tail();
}
