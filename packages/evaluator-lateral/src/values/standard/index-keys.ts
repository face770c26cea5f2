import type { RowTerm } from '../../rows/row-term';
import { STRING_TYPES, type ValueOf } from './parse';
import { Kind, typedTerm, type Value } from './value';

// What an index must know of `=` and `<`.

/** All terms that `=` takes as equal to one. Nothing where there is no end to them, as to the spellings of a number. */
export function equalTerms(rowTerm: RowTerm, valueOf: ValueOf, knowsAllTypes: boolean): RowTerm[] | undefined {
  const { kind } = valueOf(rowTerm);
  if (kind === Kind.String && knowsAllTypes) {
    return STRING_TYPES.map(type => typedTerm(rowTerm.term.value, type));
  }
  return kind >= Kind.LangString && kind !== Kind.Triple ? [rowTerm] : undefined;
}

/**
 * Terms that are equal have the same key, and few others do.
 * @param isCoarse For when a float is among them, with which other numbers are compared as floats.
 */
export function equalityKey(rowTerm: RowTerm, { kind, number }: Value, isCoarse: boolean): string | number {
  if (kind < Kind.String) {
    return isCoarse && kind <= Kind.Double ? Math.fround(number) : number;
  }
  return kind === Kind.Triple ? '' : rowTerm.term.value;
}

/**
 * Terms of one class are in one order, in which those below any term come first and those above it last. Across classes that
 * fails: numbers are rounded by their type, and months have no fixed length. Nothing for a term that is in no such order.
 */
export function comparisonClass({ kind, number, months }: Value): string | number | undefined {
  if (kind > Kind.String || Number.isNaN(number)) {
    return undefined;
  }
  return kind === Kind.Duration ? `P${months}M` : Math.max(kind, Kind.Decimal);
}
