// Keys that let an index answer `=` and `<` with the same results as compare.ts.
import type { RowTerm } from '../../rows/row-term';
import { isWholeDays } from './dates';
import { fits, POWERS_OF_TEN, unitsOf } from './fixed-point';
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

/** Whether a value is so far from overflowing that sums of such values are never NaN, and never beyond the last year. */
function isModerate(kind: Kind, number: number): boolean {
  return Math.abs(number) < (kind <= Kind.Double ? 1e30 : 1e20);
}

/**
 * The class of a value in a range index, or `undefined` if `<` is an error for it, as for an IRI. When the values of one class are
 * sorted, those less than any given term are a prefix, and those greater a suffix. That does not hold across classes, because numbers
 * are rounded according to their type, and months have no fixed length. NaN and huge values have classes of their own.
 */
export function comparisonClass({ kind, months }: Value, number: number): string | number | undefined {
  if (kind > Kind.String) {
    return undefined;
  }
  const ownClass = months === 0 ? Math.max(kind, Kind.Decimal) : `P${months}M`;
  return isModerate(kind, number) ? ownClass : `${ownClass} ${Number.isNaN(number) ? 'NaN' : 'huge'}`;
}

/** Whether exact values of the class of `sample` compare with `limit` just as their numbers do. */
export function comparesByNumber(sample: Value, limit: Value): boolean {
  if (!limit.isExact || Number.isNaN(limit.number) || Number.isNaN(sample.number)) {
    return false;
  }
  return sample.kind === limit.kind ?
    sample.kind <= Kind.Duration && sample.months === limit.months :
    sample.kind <= Kind.Double && limit.kind <= Kind.Double && sample.kind !== Kind.Float && limit.kind !== Kind.Float;
}

function isAdditive(value: Value): boolean {
  const { kind } = value;
  return isModerate(kind, value.number) && value.months === 0 &&
    (kind <= Kind.Double || kind === Kind.DateTime || kind === Kind.Date || kind === Kind.Duration);
}

/**
 * Whether sorted values of the class of `sample` stay sorted, or all become errors, if `term` is added to or subtracted from each.
 * Rounding keeps the order. Adding months does not, nor do times, which wrap around at midnight, or dates, which lose their hours.
 */
export function keepsOrder(sample: Value, term: Value): boolean {
  return isAdditive(sample) && isAdditive(term) && (sample.kind !== Kind.Date || term.kind !== Kind.Duration || isWholeDays(term));
}

/**
 * Like {@link keepsOrder}, for multiplying or dividing each value by `factor`. A negative factor reverses the order.
 * @param places The most decimal places of the values. A quotient is cut after 18 places, which could swap two that are too close.
 */
export function scalingKeepsOrder(sample: Value, places: number, factor: Value): boolean {
  const size = Math.abs(factor.number);
  const isFactor = factor.kind <= Kind.Double || (factor.kind === Kind.Duration && factor.months === 0);
  return isAdditive(sample) && isFactor && size >= 1e-15 && size <= 10 ** (16 - places);
}

/**
 * For a comparison of `other` with the sum or difference of a key and a `term`: the number that the key can be compared with instead.
 * It is `undefined` unless that gives exactly the same results, for all exact keys of the class of `sample`. {@link keepsOrder} must hold.
 * @param otherSign The sign that `other` has once the key stands alone, and `termSign` that of `term`.
 */
export function exactLimit(sample: Value, other: Value, term: Value, otherSign: number, termSign: number): number | undefined {
  const isInstant = sample.kind === Kind.DateTime || sample.kind === Kind.Date;
  let isWellTyped: boolean;
  if (isInstant) {
    // Two instants can only be subtracted, and an instant cannot be subtracted from a duration.
    isWellTyped = term.kind === Kind.Duration ? other.kind === sample.kind && otherSign > 0 : term.kind === sample.kind &&
      other.kind === Kind.Duration && termSign > 0;
  } else {
    isWellTyped = Math.max(sample.kind, other.kind, term.kind) <= Kind.Decimal;
  }
  if (!isWellTyped || other.months !== 0 || !other.isExact || !term.isExact) {
    return undefined;
  }
  const places = Math.max(other.places, term.places);
  const [a, b] = [otherSign * unitsOf(other, places), termSign * unitsOf(term, places)];
  return fits(a) && fits(b) && fits(a + b) ? (a + b) / POWERS_OF_TEN[places] : undefined;
}
