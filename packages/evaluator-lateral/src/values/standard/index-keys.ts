// Keys that let an index answer `=` and `<` with the same results as compare.ts.
import type { RowTerm } from '../../rows/row-term';
import { STRING_TYPES, type ValueOf } from './parse';
import { Kind, typedTerm, type Value } from './value';

/**
 * Lists all terms that are `=` to a term. Returns `undefined` if they cannot be listed, as for 1, which is also 01, 1.0 and 1e0.
 * @param knowsAllTypes False if the query has a custom type hierarchy, in which any datatype might be a string.
 */
export function equalTerms(rowTerm: RowTerm, valueOf: ValueOf, knowsAllTypes: boolean): RowTerm[] | undefined {
  const { kind } = valueOf(rowTerm);
  if (kind === Kind.String && knowsAllTypes) {
    return STRING_TYPES.map(type => typedTerm(rowTerm.term.value, type));
  }
  return kind >= Kind.LangString && kind !== Kind.Triple ? [rowTerm] : undefined;
}

/**
 * A hash key for `=`: equal terms have the same key. A few unequal terms share one too, so a match must still be tested.
 * @param isCoarse Rounds numbers to floats. Set it if any of the terms is a float, since integers and decimals compare with it as floats.
 */
export function equalityKey(rowTerm: RowTerm, { kind, number }: Value, isCoarse: boolean): string | number {
  if (kind < Kind.String) {
    return isCoarse && kind <= Kind.Double ? Math.fround(number) : number;
  }
  return kind === Kind.Triple ? '' : rowTerm.term.value;
}

/**
 * The class of a value in a range index, or `undefined` if it has no order under `<`, as for an IRI or NaN. When the values of one class
 * are sorted, those less than any given term are a prefix, and those greater a suffix. That does not hold across classes, because numbers
 * are rounded according to their type, and months have no fixed length.
 */
export function comparisonClass({ kind, number, months }: Value): string | number | undefined {
  if (kind > Kind.String || Number.isNaN(number)) {
    return undefined;
  }
  return kind === Kind.Duration ? `P${months}M` : Math.max(kind, Kind.Decimal);
}
