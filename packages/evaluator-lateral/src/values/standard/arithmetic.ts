// The operators and functions on numbers, dates, times and durations. The numeric operations themselves are in numbers.ts.
import type * as RDF from '@rdfjs/types';
import type { RowTerm } from '../../rows/row-term';
import { FAILED, type Outcome, type SparqlFunction } from '../outcome';
import { addDuration, dateTimeTerm, formatZone } from './dates';
import { durationTerm, type DurationType } from './durations';
import { add, divide, exactNumberTerm, multiply, subtract, UNARY_OPERATIONS } from './numbers';
import type { ValueOf } from './parse';
import { stringTerm } from './strings';
import { type DateTimeParts, Decimal, isDateOrTime, isNumeric, Kind, type Value } from './value';

const WITH_YEAR = [Kind.DateTime, Kind.Date, Kind.YearMonth, Kind.Year];
const WITH_MONTH = [Kind.DateTime, Kind.Date, Kind.YearMonth];
const WITH_DAY = [Kind.DateTime, Kind.Date];
const WITH_TIME = [Kind.DateTime, Kind.Time];

/** Whether a value is a dateTime, date or time. Partial dates such as a gYear cannot be added to, subtracted or adjusted. */
function supportsArithmetic({ kind }: Value): boolean {
  return kind === Kind.DateTime || kind === Kind.Date || kind === Kind.Time;
}

/** The datatype of a sum of durations: the subtype that both have, or else `xsd:duration`. */
function durationTypeOfSum(args: RowTerm[]): DurationType {
  return (['yearMonthDuration', 'dayTimeDuration'] as const)
    .find(type => args.every(({ term }) => (term as RDF.Literal).datatype.value.endsWith(type))) ?? 'duration';
}

/** `a + b` if `sign` is 1, and `a - b` if it is -1, for dates, times and durations. `args` are the terms of `a` and `b`. */
function addTemporal(args: RowTerm[], a: Value, b: Value, sign: number): Outcome {
  if (b.kind === Kind.Duration && supportsArithmetic(a)) {
    return a.kind === Kind.Time && b.months !== 0 ?
      FAILED :
      dateTimeTerm(addDuration(a.moment!, sign * b.months, b.exact.times(sign)), a.kind);
  }
  if (b.kind === Kind.Duration && a.kind === Kind.Duration) {
    const [months, seconds] = [a.months + sign * b.months, a.exact.plus(b.exact.times(sign))];
    // No duration has months and seconds of opposite signs.
    return months * seconds.comparedTo(0)! < 0 ? FAILED : durationTerm(months, seconds, durationTypeOfSum(args));
  }
  if (sign > 0) {
    return a.kind === Kind.Duration && supportsArithmetic(b) ? addTemporal(args, b, a, sign) : FAILED;
  }
  return supportsArithmetic(a) && a.kind === b.kind ? durationTerm(0, a.exact.minus(b.exact), 'dayTimeDuration') : FAILED;
}

/** The farthest that a time zone can be from UTC, in minutes. */
const MAX_ZONE_MINUTES = 14 * 60;

/**
 * ADJUST of SEP-0002, which is XPath's `fn:adjust-dateTime-to-timezone` and its variants for dates and times. A value with a zone becomes
 * the same instant in the new zone. A value without one keeps its clock time and gets the zone. An empty string in place of the zone
 * removes the zone.
 */
function adjust(value: Value, zoneTerm: RowTerm, zone: Value): Outcome {
  if (!supportsArithmetic(value)) {
    return FAILED;
  }
  const moment = value.moment!;
  if (zone.kind === Kind.String && zoneTerm.term.value === '') {
    return dateTimeTerm({ ...moment, zone: undefined }, value.kind);
  }
  const minutes = zone.number / 60;
  if (zone.kind !== Kind.Duration || zone.months !== 0 || !zone.exact.mod(60).isZero() || Math.abs(minutes) > MAX_ZONE_MINUTES) {
    return FAILED;
  }
  return dateTimeTerm({ ...addDuration(moment, 0, new Decimal(60 * (minutes - (moment.zone ?? minutes)))), zone: minutes }, value.kind);
}

/** The functions on numbers, dates, times and durations, by lower-case name. */
export function arithmeticFunctions(valueOf: ValueOf): Record<string, SparqlFunction> {
  /** An operator on numbers. With a `sign`, it also adds or subtracts dates, times and durations. */
  const binary = (onNumbers: (a: Value, b: Value) => Outcome, sign?: number): SparqlFunction => (args) => {
    const a = valueOf(args[0]);
    const b = valueOf(args[1]);
    return isNumeric(a) && isNumeric(b) ? onNumbers(a, b) : sign ? addTemporal(args, a, b, sign) : FAILED;
  };
  /** A function that reads a component of a value of these kinds, or of any date or time if `kinds` is `undefined`. */
  const accessor = (kinds: Kind[] | undefined, read: (moment: DateTimeParts) => Outcome): SparqlFunction => ([rowTerm]) => {
    const value = valueOf(rowTerm);
    return (kinds?.includes(value.kind) ?? isDateOrTime(value)) ? read(value.moment!) : FAILED;
  };
  const unary = Object.entries(UNARY_OPERATIONS).map(([name, apply]): [string, SparqlFunction] =>
    [name, ([rowTerm]): Outcome => isNumeric(valueOf(rowTerm)) ? apply(valueOf(rowTerm)) : FAILED]);
  return {
    ...Object.fromEntries(unary),
    '+': binary(add, 1),
    '-': binary(subtract, -1),
    '*': binary(multiply),
    '/': binary(divide),
    'adjust': ([moment, zone]) => adjust(valueOf(moment), zone, valueOf(zone)),
    'year': accessor(WITH_YEAR, ({ year }) => exactNumberTerm(year, Kind.Integer)),
    'month': accessor(WITH_MONTH, ({ month }) => exactNumberTerm(month, Kind.Integer)),
    'day': accessor(WITH_DAY, ({ day }) => exactNumberTerm(day, Kind.Integer)),
    'hours': accessor(WITH_TIME, ({ hour }) => exactNumberTerm(hour, Kind.Integer)),
    'minutes': accessor(WITH_TIME, ({ minute }) => exactNumberTerm(minute, Kind.Integer)),
    'seconds': accessor(WITH_TIME, ({ second }) => exactNumberTerm(new Decimal(second), Kind.Decimal)),
    'timezone': accessor(undefined, ({ zone }) =>
      zone === undefined ? FAILED : durationTerm(0, new Decimal(zone * 60), 'dayTimeDuration')),
    'tz': accessor(undefined, ({ zone }) => stringTerm(formatZone(zone))),
  };
}
