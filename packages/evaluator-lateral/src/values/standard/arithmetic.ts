import type * as RDF from '@rdfjs/types';
import type { RowTerm } from '../../rows/row-term';
import { FAILED, type Outcome, type SparqlFunction } from '../outcome';
import { dateTimeTerm, shifted, spellZone } from './dates';
import { durationTerm, type DurationType } from './durations';
import { add, divide, exactNumberTerm, multiply, subtract, UNARY } from './numbers';
import type { ValueOf } from './parse';
import { stringTerm } from './strings';
import { type DateTimeParts, Decimal, isDateOrTime, isNumeric, Kind, type Value } from './value';

const WITH_YEAR = [Kind.DateTime, Kind.Date, Kind.YearMonth, Kind.Year];
const WITH_MONTH = [Kind.DateTime, Kind.Date, Kind.YearMonth];
const WITH_DAY = [Kind.DateTime, Kind.Date];
const WITH_TIME = [Kind.DateTime, Kind.Time];

function isShiftable({ kind }: Value): boolean {
  return kind === Kind.DateTime || kind === Kind.Date || kind === Kind.Time;
}

function typeOfSum(args: RowTerm[]): DurationType {
  return (['yearMonthDuration', 'dayTimeDuration'] as const)
    .find(type => args.every(({ term }) => (term as RDF.Literal).datatype.value.endsWith(type))) ?? 'duration';
}

/** The sum or difference of dates, times and durations. */
function combine(args: RowTerm[], a: Value, b: Value, sign: number): Outcome {
  if (b.kind === Kind.Duration && isShiftable(a)) {
    return a.kind === Kind.Time && b.months !== 0 ? FAILED : dateTimeTerm(shifted(a.moment!, sign * b.months, b.exact.times(sign)), a.kind);
  }
  if (b.kind === Kind.Duration && a.kind === Kind.Duration) {
    const [months, seconds] = [a.months + sign * b.months, a.exact.plus(b.exact.times(sign))];
    return months * seconds.comparedTo(0)! < 0 ? FAILED : durationTerm(months, seconds, typeOfSum(args));
  }
  if (sign > 0) {
    return a.kind === Kind.Duration && isShiftable(b) ? combine(args, b, a, sign) : FAILED;
  }
  return isShiftable(a) && a.kind === b.kind ? durationTerm(0, a.exact.minus(b.exact), 'dayTimeDuration') : FAILED;
}

/** The farthest that a time zone can be from UTC, in minutes. */
const MOST_ZONE_MINUTES = 14 * 60;

/**
 * SEP-0002's ADJUST, which is XPath's `fn:adjust-dateTime-to-timezone` and its kin. A moment with a zone moves to the same instant
 * in the new one, and a moment without a zone only gets it. An empty string in place of the zone takes the zone away.
 */
function adjust(value: Value, zoneTerm: RowTerm, zone: Value): Outcome {
  if (!isShiftable(value)) {
    return FAILED;
  }
  const moment = value.moment!;
  if (zone.kind === Kind.String && zoneTerm.term.value === '') {
    return dateTimeTerm({ ...moment, zone: undefined }, value.kind);
  }
  const minutes = zone.number / 60;
  if (zone.kind !== Kind.Duration || zone.months !== 0 || !zone.exact.mod(60).isZero() || Math.abs(minutes) > MOST_ZONE_MINUTES) {
    return FAILED;
  }
  return dateTimeTerm({ ...shifted(moment, 0, new Decimal(60 * (minutes - (moment.zone ?? minutes)))), zone: minutes }, value.kind);
}

/** The functions on numbers, dates, times and durations. */
export function arithmeticFunctions(valueOf: ValueOf): Record<string, SparqlFunction> {
  const binary = (onNumbers: (a: Value, b: Value) => Outcome, sign?: number): SparqlFunction => (args) => {
    const a = valueOf(args[0]);
    const b = valueOf(args[1]);
    return isNumeric(a) && isNumeric(b) ? onNumbers(a, b) : sign ? combine(args, a, b, sign) : FAILED;
  };
  const part = (kinds: Kind[] | undefined, read: (moment: DateTimeParts) => Outcome): SparqlFunction => ([rowTerm]) => {
    const value = valueOf(rowTerm);
    return (kinds?.includes(value.kind) ?? isDateOrTime(value)) ? read(value.moment!) : FAILED;
  };
  const unary = Object.entries(UNARY).map(([name, apply]): [string, SparqlFunction] =>
    [name, ([rowTerm]): Outcome => isNumeric(valueOf(rowTerm)) ? apply(valueOf(rowTerm)) : FAILED]);
  return {
    ...Object.fromEntries(unary),
    '+': binary(add, 1),
    '-': binary(subtract, -1),
    '*': binary(multiply),
    '/': binary(divide),
    'adjust': ([moment, zone]) => adjust(valueOf(moment), zone, valueOf(zone)),
    'year': part(WITH_YEAR, ({ year }) => exactNumberTerm(year, Kind.Integer)),
    'month': part(WITH_MONTH, ({ month }) => exactNumberTerm(month, Kind.Integer)),
    'day': part(WITH_DAY, ({ day }) => exactNumberTerm(day, Kind.Integer)),
    'hours': part(WITH_TIME, ({ hour }) => exactNumberTerm(hour, Kind.Integer)),
    'minutes': part(WITH_TIME, ({ minute }) => exactNumberTerm(minute, Kind.Integer)),
    'seconds': part(WITH_TIME, ({ second }) => exactNumberTerm(new Decimal(second), Kind.Decimal)),
    'timezone': part(undefined, ({ zone }) => zone === undefined ? FAILED : durationTerm(0, new Decimal(zone * 60), 'dayTimeDuration')),
    'tz': part(undefined, ({ zone }) => stringTerm(spellZone(zone))),
  };
}
