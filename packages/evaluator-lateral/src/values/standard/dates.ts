// Parses, formats and adds to the dates and times of XSD 1.1, in which there is a year 0 before the year 1.
import type { RowTerm } from '../../rows/row-term';
import { type DateTimeParts, Decimal, Kind, typedTerm, Value } from './value';

const YEAR = String.raw`(?<year>-?(?:[1-9]\d{4,14}|\d{4}))`;
const [MONTH, DAY] = [String.raw`(?<month>\d\d)`, String.raw`(?<day>\d\d)`];
const TIME = String.raw`(?<hour>\d\d):(?<minute>[0-5]\d):(?<second>[0-5]\d(?:\.\d+)?)`;
const ZONE = String.raw`(?<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;

/** For each kind, the local name of its XSD datatype and its layout, in which Y, M, D and h stand for year, month, day and time. */
export const DATE_TIME_TYPES: Map<Kind, [string, string]> = new Map([
  [Kind.DateTime, ['dateTime', 'Y-M-DTh']],
  [Kind.Date, ['date', 'Y-M-D']],
  [Kind.YearMonth, ['gYearMonth', 'Y-M']],
  [Kind.Year, ['gYear', 'Y']],
  [Kind.Time, ['time', 'h']],
  [Kind.MonthDay, ['gMonthDay', '--M-D']],
  [Kind.Month, ['gMonth', '--M']],
  [Kind.Day, ['gDay', '---D']],
]);

function fillLayout(kind: Kind, parts: Record<string, string>): string {
  return DATE_TIME_TYPES.get(kind)![1].replaceAll(/[YMDh]/gu, letter => parts[letter]);
}

const SYNTAX = new Map([...DATE_TIME_TYPES.keys()]
  .map(kind => [kind, new RegExp(`^${fillLayout(kind, { Y: YEAR, M: MONTH, D: DAY, h: TIME })}${ZONE}$`, 'u')]));

const DAY_SECONDS = 86_400;
/**
 * The calendar repeats every 400 years, which we call an era. JavaScript's `Date` has a limited range, so we count whole eras ourselves,
 * and use `Date` only within the era that starts in 2000.
 */
const ERA_SECONDS = 146_097 * DAY_SECONDS;
const ERA_START = Date.UTC(2000, 0, 1);
/** Up to this many eras from the year 0, a count of seconds is a safe integer. */
const MAX_SAFE_ERA = 500_000;

/** The era of a year, and the year from 2000 to 2399 that has the same calendar. */
function eraOf(year: number): [era: number, equivalentYear: number] {
  const era = Math.floor(year / 400);
  return [era, 2000 + year - 400 * era];
}

function daysInMonth(year: number, month: number): number {
  if (month === 2) {
    return 28 + Number(year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0));
  }
  // The odd months up to July have 31 days, and so do the even months from August on.
  return 30 + (month + (month >> 3)) % 2;
}

/** The value of a date or time: its seconds since the start of the year 0 in UTC. `implicitZone` applies if it has no zone. */
function toValue(moment: DateTimeParts, kind: Kind, implicitZone: number): Value {
  const { year, month, day, hour, minute, second, zone = implicitZone } = moment;
  const [era, equivalentYear] = eraOf(year);
  const rest = (Date.UTC(equivalentYear, month - 1, day, hour, minute - zone) - ERA_START) / 1_000;
  const exactly = (): Decimal => new Decimal(era).times(ERA_SECONDS).plus(rest).plus(second);
  const value = Math.abs(era) > MAX_SAFE_ERA ?
    new Value(kind, exactly().toNumber(), exactly) :
    new Value(
      kind,
      era * ERA_SECONDS + rest + Number(second.slice(0, 2)) + Number(`0${second.slice(2)}`),
      second.length > 2 ? exactly : undefined,
    );
  value.moment = moment;
  return value;
}

/** The date and time at `seconds` after the start of the year 0. The seconds are local time: `zone` is only attached to the result. */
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

/** Adds months and then seconds. A day that the new month lacks becomes its last day: 31 January plus a month is the end of February. */
export function addDuration(moment: DateTimeParts, months: number, seconds: Decimal): DateTimeParts {
  const count = moment.year * 12 + moment.month - 1 + months;
  const [year, month] = [Math.floor(count / 12), (count % 12 + 12) % 12 + 1];
  const start = { ...moment, year, month, day: Math.min(moment.day, daysInMonth(year, month)), zone: 0 };
  return momentAt(toValue(start, Kind.DateTime, 0).exact.plus(seconds), moment.zone);
}

const COMMON_DATE_TIME = /^\d{4}-\d\d-\d\dT\d\d:[0-5]\d:[0-5]\dZ?$/u;

/**
 * Splits a text into its components, or returns `undefined` if it is malformed. The common form of a dateTime is cut by position, for
 * speed.
 */
function splitLexicalForm(text: string, kind: Kind): Record<string, string | undefined> | undefined {
  if (kind !== Kind.DateTime || !COMMON_DATE_TIME.test(text)) {
    return SYNTAX.get(kind)!.exec(text)?.groups;
  }
  const [year, month, day] = [text.slice(0, 4), text.slice(5, 7), text.slice(8, 10)];
  return { year, month, day, hour: text.slice(11, 13), minute: text.slice(14, 16), second: text.slice(17, 19), zone: text[19] };
}

/** The minutes from UTC of a zone such as `Z` or `-05:00`. */
function parseZone(zone: string | undefined): number | undefined {
  if (!zone) {
    return undefined;
  }
  return zone === 'Z' ? 0 : (zone.startsWith('-') ? -1 : 1) * (60 * Number(zone.slice(1, 3)) + Number(zone.slice(4)));
}

/** The value of a date or time of this kind, or `undefined` if the text is ill-formed. */
export function parseDateTime(text: string, kind: Kind, implicitZone: number): Value | undefined {
  const parts = splitLexicalForm(text, kind);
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
    zone: parseZone(zone),
  };
  const { year, month, day, hour, minute } = moment;
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month) || hour > (minute + Number(second) > 0 ? 23 : 24)) {
    return undefined;
  }
  if (hour < 24) {
    return toValue(moment, kind, implicitZone);
  }
  // 24:00:00 is the start of the next day.
  return toValue(kind === Kind.Time ? { ...moment, hour: 0 } : addDuration(moment, 0, new Decimal(0)), kind, implicitZone);
}

function pad(number: number, width: number): string {
  return `${number < 0 ? '-' : ''}${String(Math.abs(number)).padStart(width, '0')}`;
}

/** Formats minutes from UTC as `Z` or like `-05:00`. No zone gives the empty string. */
export function formatZone(zone: number | undefined): string {
  if (!zone) {
    return zone === 0 ? 'Z' : '';
  }
  return `${zone < 0 ? '-' : '+'}${pad(Math.floor(Math.abs(zone) / 60), 2)}:${pad(Math.abs(zone) % 60, 2)}`;
}

/** The canonical literal of a date or time. It uses only the components that `kind` has. */
export function dateTimeTerm({ year, month, day, hour, minute, second, zone }: DateTimeParts, kind: Kind): RowTerm {
  const time = `${pad(hour, 2)}:${pad(minute, 2)}:${second.includes('.') ? second.replace(/\.?0*$/u, '') : second}`;
  const text = fillLayout(kind, { Y: pad(year, 4), M: pad(month, 2), D: pad(day, 2), h: time }) + formatZone(zone);
  return typedTerm(text, DATE_TIME_TYPES.get(kind)![0]);
}
