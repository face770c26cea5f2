import type { RowTerm } from '../../rows/row-term';
import { type DateTimeParts, Decimal, Kind, typedTerm, Value } from './value';

// Dates and times of XSD 1.1, in which the year 0 comes before the year 1.

const YEAR = String.raw`(?<year>-?(?:[1-9]\d{4,14}|\d{4}))`;
const [MONTH, DAY] = [String.raw`(?<month>\d\d)`, String.raw`(?<day>\d\d)`];
const TIME = String.raw`(?<hour>\d\d):(?<minute>[0-5]\d):(?<second>[0-5]\d(?:\.\d+)?)`;
const ZONE = String.raw`(?<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;

/** For each kind: its datatype and its layout. */
export const DATE_TIME_TYPES: Map<Kind, [string, string]> = new Map([
  [Kind.DateTime, ['dateTime', 'Y-M-DTh']], [Kind.Date, ['date', 'Y-M-D']], [Kind.YearMonth, ['gYearMonth', 'Y-M']], [Kind.Year, ['gYear', 'Y']],
  [Kind.Time, ['time', 'h']], [Kind.MonthDay, ['gMonthDay', '--M-D']], [Kind.Month, ['gMonth', '--M']], [Kind.Day, ['gDay', '---D']],
]);

function layOut(kind: Kind, parts: Record<string, string>): string {
  return DATE_TIME_TYPES.get(kind)![1].replaceAll(/[YMDh]/gu, letter => parts[letter]);
}

const SYNTAX = new Map([...DATE_TIME_TYPES.keys()].map(kind => [kind, new RegExp(`^${layOut(kind, { Y: YEAR, M: MONTH, D: DAY, h: TIME })}${ZONE}$`, 'u')]));

const DAY_SECONDS = 86_400;
/** The calendar repeats after 400 years. Within one such era from 2000, `Date` is right. */
const ERA_SECONDS = 146_097 * DAY_SECONDS;
const ERA_START = Date.UTC(2000, 0, 1);
/** Up to here, the seconds of a year are a safe integer. */
const SAFE_ERAS = 500_000;

function eraOf(year: number): [era: number, standIn: number] {
  const era = Math.floor(year / 400);
  return [era, 2000 + year - 400 * era];
}

function daysIn(year: number, month: number): number {
  return month === 2 ? 28 + Number(year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0)) : 30 + (month + (month >> 3)) % 2;
}

/** @param implicit The zone of a moment without one. */
function valueOf(moment: DateTimeParts, kind: Kind, implicit: number): Value {
  const { year, month, day, hour, minute, second, zone = implicit } = moment;
  const [era, standIn] = eraOf(year);
  const rest = (Date.UTC(standIn, month - 1, day, hour, minute - zone) - ERA_START) / 1_000;
  const exactly = (): Decimal => new Decimal(era).times(ERA_SECONDS).plus(rest).plus(second);
  const value = Math.abs(era) > SAFE_ERAS ?
    new Value(kind, exactly().toNumber(), exactly) :
    new Value(kind, era * ERA_SECONDS + rest + Number(second.slice(0, 2)) + Number(`0${second.slice(2)}`), second.length > 2 ? exactly : undefined);
  value.moment = moment;
  return value;
}

/** The moment so many seconds after the start of the year 0, on the clock of its own zone. */
function momentAt(seconds: Decimal, zone: number | undefined): DateTimeParts {
  const rest = seconds.mod(ERA_SECONDS);
  const whole = rest.integerValue();
  const date = new Date(ERA_START + whole.toNumber() * 1_000);
  return {
    year: seconds.minus(rest).idiv(ERA_SECONDS).toNumber() * 400 + date.getUTCFullYear() - 2000,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: pad(date.getUTCSeconds(), 2) + rest.minus(whole).toFixed().slice(1),
    zone,
  };
}

export function shifted(moment: DateTimeParts, months: number, seconds: Decimal): DateTimeParts {
  const count = moment.year * 12 + moment.month - 1 + months;
  const [year, month] = [Math.floor(count / 12), (count % 12 + 12) % 12 + 1];
  const start = { ...moment, year, month, day: Math.min(moment.day, daysIn(year, month)), zone: 0 };
  return momentAt(valueOf(start, Kind.DateTime, 0).exact.plus(seconds), moment.zone);
}

const USUAL = /^\d{4}-\d\d-\d\dT\d\d:[0-5]\d:[0-5]\dZ?$/u;

/** Most date-times have the usual form, whose parts are found by their places. */
function partsOf(text: string, kind: Kind): Record<string, string | undefined> | undefined {
  if (kind !== Kind.DateTime || !USUAL.test(text)) {
    return SYNTAX.get(kind)!.exec(text)?.groups;
  }
  const [year, month, day] = [text.slice(0, 4), text.slice(5, 7), text.slice(8, 10)];
  return { year, month, day, hour: text.slice(11, 13), minute: text.slice(14, 16), second: text.slice(17, 19), zone: text[19] };
}

export function parseDateTime(text: string, kind: Kind, implicit: number): Value | undefined {
  const parts = partsOf(text, kind);
  if (!parts) {
    return undefined;
  }
  const { zone, second = '00' } = parts;
  const moment: DateTimeParts = {
    year: Number(parts.year ?? 1972) + 0,
    month: Number(parts.month ?? (parts.year ? 1 : 12)),
    day: Number(parts.day ?? 1),
    hour: Number(parts.hour ?? 0),
    minute: Number(parts.minute ?? 0),
    second,
    zone: zone && zone !== 'Z' ? (zone.startsWith('-') ? -1 : 1) * (60 * Number(zone.slice(1, 3)) + Number(zone.slice(4))) : zone ? 0 : undefined,
  };
  const { year, month, day, hour, minute } = moment;
  if (month < 1 || month > 12 || day < 1 || day > daysIn(year, month) || hour > (minute + Number(second) > 0 ? 23 : 24)) {
    return undefined;
  }
  // The end of a day is the start of the next.
  return valueOf(hour < 24 ? moment : kind === Kind.Time ? { ...moment, hour: 0 } : shifted(moment, 0, new Decimal(0)), kind, implicit);
}

function pad(number: number, width: number): string {
  return `${number < 0 ? '-' : ''}${String(Math.abs(number)).padStart(width, '0')}`;
}

export function spellZone(zone: number | undefined): string {
  return zone ? `${zone < 0 ? '-' : '+'}${pad(Math.floor(Math.abs(zone) / 60), 2)}:${pad(Math.abs(zone) % 60, 2)}` : zone === 0 ? 'Z' : '';
}

/** The literal of a kind that has those parts of a moment. */
export function dateTimeTerm({ year, month, day, hour, minute, second, zone }: DateTimeParts, kind: Kind): RowTerm {
  const time = `${pad(hour, 2)}:${pad(minute, 2)}:${second.includes('.') ? second.replace(/\.?0*$/u, '') : second}`;
  return typedTerm(layOut(kind, { Y: pad(year, 4), M: pad(month, 2), D: pad(day, 2), h: time }) + spellZone(zone), DATE_TIME_TYPES.get(kind)![0]);
}
