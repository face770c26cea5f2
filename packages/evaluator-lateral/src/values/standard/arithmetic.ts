// The operators and functions on numbers, dates, times and durations. The numeric operations themselves are in numbers.ts.
import type { RowTerm } from '../../rows/row-term';
import { FAILED, type Outcome, type SparqlFunction } from '../outcome';
import { addDuration, type DateTimeParts, dateTimeTerm, formatZone, fromParts, partsOf, zoneAt } from './dates';
import { checkedDuration, ratioOfDurations, scaleDuration, sumOfDurations } from './duration-arithmetic';
import { durationTerm, secondsDuration, withMonths } from './durations';
import { exactSum, fromDigits } from './fixed-point';
import { add, divide, integerTerm, multiply, numberTerm, UNARY_OPERATIONS } from './numbers';
import type { ValueOf } from './parse';
import { stringTerm } from './strings';
import { isDateOrTime, isNumeric, Kind, type Value } from './value';

const WITH_YEAR = [Kind.DateTime, Kind.Date, Kind.YearMonth, Kind.Year];
const WITH_MONTH = [Kind.DateTime, Kind.Date, Kind.YearMonth];
const WITH_DAY = [Kind.DateTime, Kind.Date];
const WITH_TIME = [Kind.DateTime, Kind.Time];

/** About 10¹⁵ years. No literal of a later date can be read. */
const MAX_SECONDS = 3.2e22;

/** Whether a value is a dateTime, date or time. Partial dates such as a gYear cannot be added to, subtracted or adjusted. */
function supportsArithmetic({ kind }: Value): boolean {
  return kind === Kind.DateTime || kind === Kind.Date || kind === Kind.Time;
}

/** `a + b` if `sign` is 1, and `a - b` if it is -1, for dates, times and durations. */
function addTemporal(a: Value, b: Value, sign: number): Outcome {
  if (b.kind === Kind.Duration && supportsArithmetic(a)) {
    const isPossible = a.kind === Kind.Time ? b.months === 0 : Math.abs(a.number + sign * b.number) < MAX_SECONDS;
    return isPossible ? dateTimeTerm(addDuration(a, b, sign)) : FAILED;
  }
  if (b.kind === Kind.Duration && a.kind === Kind.Duration) {
    return checkedDuration(sumOfDurations(a, b, sign));
  }
  if (sign > 0) {
    return a.kind === Kind.Duration && supportsArithmetic(b) ? addTemporal(b, a, sign) : FAILED;
  }
  return supportsArithmetic(a) && a.kind === b.kind ?
    durationTerm(withMonths(exactSum(Kind.Duration, a, b, -1), 0, 'dayTimeDuration')) :
    FAILED;
}

/** The farthest that a time zone can be from UTC, in minutes. */
const MAX_ZONE_MINUTES = 14 * 60;

/**
 * ADJUST of SEP-0002, which is XPath's `fn:adjust-dateTime-to-timezone` and its variants for dates and times. A value with a zone becomes
 * the same instant in the new zone. A value without one keeps its clock time and gets the zone. An empty string in place of the zone
 * removes the zone.
 */
function adjust(value: Value, zoneTerm: RowTerm, zone: Value, implicitZone: number): Outcome {
  if (!supportsArithmetic(value)) {
    return FAILED;
  }
  if (zone.kind === Kind.String && zoneTerm.term.value === '') {
    return dateTimeTerm(fromParts({ ...partsOf(value), zone: zoneAt(implicitZone, true) }, value.kind));
  }
  const minutes = zone.number / 60;
  if (zone.kind !== Kind.Duration || zone.months !== 0 || !zone.isExact || zone.number % 60 !== 0 || Math.abs(minutes) > MAX_ZONE_MINUTES) {
    return FAILED;
  }
  const onSameClock = fromParts({ ...partsOf(value), zone: zoneAt(minutes, false) }, value.kind);
  const shift = value.zone!.isImplicit ? 0 : 60 * (minutes - value.zone!.minutes);
  return dateTimeTerm(addDuration(onSameClock, secondsDuration(shift), 1));
}

/**
 * The functions on numbers, dates, times and durations, by lower-case name.
 * @param implicitZone The offset from UTC, in minutes, of a date or time without a zone.
 */
export function arithmeticFunctions(valueOf: ValueOf, implicitZone: number): Record<string, SparqlFunction> {
  const plusOrMinus = (sign: number): SparqlFunction => (args) => {
    const a = valueOf(args[0]);
    const b = valueOf(args[1]);
    return isNumeric(a) && isNumeric(b) ? add(a, b, sign) : addTemporal(a, b, sign);
  };
  const times: SparqlFunction = (args) => {
    const a = valueOf(args[0]);
    const b = valueOf(args[1]);
    if (isNumeric(a)) {
      return isNumeric(b) ? multiply(a, b) : b.kind === Kind.Duration ? scaleDuration(b, a, false) : FAILED;
    }
    return a.kind === Kind.Duration && isNumeric(b) ? scaleDuration(a, b, false) : FAILED;
  };
  const over: SparqlFunction = (args) => {
    const a = valueOf(args[0]);
    const b = valueOf(args[1]);
    if (isNumeric(b)) {
      return isNumeric(a) ? divide(a, b) : a.kind === Kind.Duration ? scaleDuration(a, b, true) : FAILED;
    }
    return a.kind === Kind.Duration && b.kind === Kind.Duration ? ratioOfDurations(a, b) : FAILED;
  };
  /** A function that reads a component of a value of these kinds, or of any date or time if `kinds` is `undefined`. */
  const accessor = (kinds: Kind[] | undefined, read: (parts: DateTimeParts) => Outcome): SparqlFunction => (args) => {
    const value = valueOf(args[0]);
    return (kinds?.includes(value.kind) ?? isDateOrTime(value)) ? read(partsOf(value)) : FAILED;
  };
  const unary = Object.entries(UNARY_OPERATIONS).map(([name, apply]): [string, SparqlFunction] =>
    [name, (args): Outcome => isNumeric(valueOf(args[0])) ? apply(valueOf(args[0])) : FAILED]);
  return {
    ...Object.fromEntries(unary),
    '+': plusOrMinus(1),
    '-': plusOrMinus(-1),
    '*': times,
    '/': over,
    'adjust': ([moment, zone]) => adjust(valueOf(moment), zone, valueOf(zone), implicitZone),
    'year': accessor(WITH_YEAR, ({ year }) => numberTerm(fromDigits(Kind.Integer, String(year)))),
    'month': accessor(WITH_MONTH, ({ month }) => integerTerm(month)),
    'day': accessor(WITH_DAY, ({ day }) => integerTerm(day)),
    'hours': accessor(WITH_TIME, ({ hour }) => integerTerm(hour)),
    'minutes': accessor(WITH_TIME, ({ minute }) => integerTerm(minute)),
    'seconds': accessor(WITH_TIME, ({ second }) => numberTerm(second)),
    'timezone': accessor(undefined, ({ zone }) => zone.isImplicit ? FAILED : durationTerm(secondsDuration(60 * zone.minutes))),
    'tz': accessor(undefined, ({ zone }) => stringTerm(formatZone(zone))),
  };
}
