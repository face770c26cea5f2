// Adds, multiplies and divides durations. It is XPath's arithmetic, on any duration whose value has only months or only seconds.
import { FAILED, type Outcome } from '../outcome';
import { durationTerm, signOfSeconds, withMonths } from './durations';
import { exactProduct, exactSum, fixedPoint, fromDecimal } from './fixed-point';
import { decimalOf, numberTerm } from './numbers';
import { exactQuotient } from './quotient';
import { Decimal, Kind, Value } from './value';

/** The literal of a duration can have twelve digits of years. */
const MAX_MONTHS = 12e12;

/** `a + b` if `sign` is 1, and `a - b` if it is -1. The result may have months and seconds of opposite signs. */
export function sumOfDurations(a: Value, b: Value, sign: number): Value {
  const type = a.durationType === b.durationType ? a.durationType! : 'duration';
  return withMonths(exactSum(Kind.Duration, a, b, sign), a.months + sign * b.months, type);
}

/** The term of a duration. There is none for months and seconds of opposite signs. */
export function checkedDuration(duration: Value): Outcome {
  return duration.months * signOfSeconds(duration) < 0 || Math.abs(duration.months) >= MAX_MONTHS ? FAILED : durationTerm(duration);
}

const monthsOf = ({ months }: Value): Value => fixedPoint(Kind.Integer, months, 0);
const hasBothParts = (duration: Value): boolean => duration.months !== 0 && signOfSeconds(duration) !== 0;

/** A duration times a number, or divided by it. Months are rounded to a whole number, and seconds are exact as decimals are. */
export function scaleDuration(duration: Value, number: Value, isDivisor: boolean): Outcome {
  const type = duration.durationType!;
  if (Number.isNaN(number.number) || hasBothParts(duration)) {
    return FAILED;
  }
  if (number.kind >= Kind.Float && !Number.isFinite(number.number)) {
    return isDivisor ? durationTerm(withMonths(fixedPoint(Kind.Duration, 0, 0), 0, type)) : FAILED;
  }
  const factor = number.kind >= Kind.Float ? fromDecimal(Kind.Decimal, decimalOf(number)) : number;
  if (isDivisor && factor.isExact && factor.number === 0) {
    return FAILED;
  }
  const scale = (amount: Value): Value => isDivisor ? exactQuotient(amount, factor) : exactProduct(Kind.Decimal, amount, factor);
  const seconds = scale(duration);
  const months = duration.months && scale(monthsOf(duration)).exact.integerValue(Decimal.ROUND_HALF_CEIL).toNumber();
  const result = new Value(Kind.Duration, seconds.number, seconds.places, seconds.isExact ? undefined : seconds.text);
  return checkedDuration(withMonths(result, months, type));
}

/** How often one duration goes into another, as a decimal. Both must be of months, or both of seconds. */
export function ratioOfDurations(a: Value, b: Value): Outcome {
  if (b.months !== 0) {
    return signOfSeconds(a) === 0 && signOfSeconds(b) === 0 ? numberTerm(exactQuotient(monthsOf(a), monthsOf(b))) : FAILED;
  }
  return a.months === 0 && signOfSeconds(b) !== 0 ? numberTerm(exactQuotient(a, b)) : FAILED;
}
