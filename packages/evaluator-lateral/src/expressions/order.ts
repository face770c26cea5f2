import type * as RDF from '@rdfjs/types';
import type { Clock, Task } from '../rows/flow';
import type { Calculator, Primitive } from './calculator';

/** A term, parsed once for all the comparisons that it takes part in. */
export interface SortKey {
  term: RDF.Term | undefined;
  primitive: Primitive | undefined;
}

export function sortKey(term: RDF.Term | undefined, calculator: Calculator): SortKey {
  return { term, primitive: term?.termType === 'Literal' ? calculator.primitive(term) : undefined };
}

export function compareKeys(a: SortKey, b: SortKey, calculator: Calculator): number {
  if (a.primitive === undefined || a.primitive.kind !== b.primitive?.kind) {
    return calculator.compare(a.term, b.term);
  }
  const x = a.primitive.value;
  const y = b.primitive.value;
  if (x === y) {
    return 0;
  }
  return typeof x === 'string' ? x.localeCompare(y as string) : x < (y as number) ? -1 : 1;
}

type Compare<T> = (a: T, b: T) => number;

/** Adds an item to a sorted list of at most `limit` items, after its equals. */
export function insertBounded<T>(list: T[], item: T, limit: number, compare: Compare<T>): void {
  if (list.length === limit) {
    if (limit === 0 || compare(item, list[limit - 1]) >= 0) {
      return;
    }
    list.pop();
  }
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compare(item, list[middle]) < 0) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  for (let position = list.length; position > low; position--) {
    list[position] = list[position - 1];
  }
  list[low] = item;
}

const SORTED_AT_ONCE = 512;

/** A stable merge sort that gives the event loop its turns. */
export function* sort<T>(items: T[], compare: Compare<T>, clock: Clock): Task<T[]> {
  if (items.length <= SORTED_AT_ONCE) {
    if (clock.isDue(items.length)) {
      yield clock.pause();
    }
    return items.sort(compare);
  }
  const left = yield* sort(items.slice(0, items.length >>> 1), compare, clock);
  const right = yield* sort(items.slice(items.length >>> 1), compare, clock);
  const merged: T[] = [];
  for (let l = 0, r = 0; merged.length < items.length;) {
    const takeLeft = r === right.length || (l < left.length && compare(left[l], right[r]) <= 0);
    merged.push(takeLeft ? left[l++] : right[r++]);
    if (clock.isDue()) {
      yield clock.pause();
    }
  }
  return merged;
}
