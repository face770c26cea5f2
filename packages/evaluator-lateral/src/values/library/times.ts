// The library's functions on dates, times and durations.
import { NAMESPACES } from '@comunica-lateral/algebra-lateral/internal';
import type { RowTerm } from '../../rows/row-term';
import { FAILED, type Outcome } from '../outcome';
import { DAY_SECONDS } from '../standard/calendar';
import { dateTimeTerm, fromParts, partsOf } from '../standard/dates';
import { durationTerm, secondsDuration } from '../standard/durations';
import { fromDecimal } from '../standard/fixed-point';
import { numberTerm } from '../standard/numbers';
import { Decimal, Kind } from '../standard/value';
import type { LibraryFunction, Tools } from './function';

const { afn, fn } = NAMESPACES;

/** For each of SPARQL's accessors, the types that XPath has a name for, as in `fn:year-from-date`. As in Jena, each takes any of them. */
const ACCESSORS = {
  year: ['dateTime', 'date'],
  month: ['dateTime', 'date'],
  day: ['dateTime', 'date'],
  hours: ['dateTime', 'time'],
  minutes: ['dateTime', 'time'],
  seconds: ['dateTime', 'time'],
  timezone: ['dateTime', 'date', 'time'],
};

/** The components of a duration's canonical form, from the sizes of its months and its seconds. */
const COMPONENTS: Record<string, (months: Decimal, seconds: Decimal) => Decimal> = {
  years: months => months.idiv(12),
  months: months => months.mod(12),
  days: (_, seconds) => seconds.idiv(DAY_SECONDS),
  hours: (_, seconds) => seconds.idiv(3_600).mod(24),
  minutes: (_, seconds) => seconds.idiv(60).mod(60),
  seconds: (_, seconds) => seconds.mod(60),
};

/** A component of a duration, which has the duration's sign. */
function component(name: string): LibraryFunction {
  return [1, 1, ([duration], { valueOf }): Outcome => {
    const value = valueOf(duration);
    if (value.kind !== Kind.Duration) {
      return FAILED;
    }
    const size = COMPONENTS[name](new Decimal(Math.abs(value.months)), value.exact.abs());
    const isNegative = value.months < 0 || value.exact.lt(0);
    return numberTerm(fromDecimal(name === 'seconds' ? Kind.Decimal : Kind.Integer, isNegative ? size.negated() : size));
  }];
}

/** Puts a date and a time together. If both have a zone, it must be the same. */
function dateTime(args: RowTerm[], { valueOf }: Tools): Outcome {
  const [date, time] = args.map(valueOf);
  if (date.kind !== Kind.Date || time.kind !== Kind.Time) {
    return FAILED;
  }
  const [zone = date.zone!, other = zone] = [date.zone!, time.zone!].filter(({ isImplicit }) => !isImplicit);
  const { year, month, day } = partsOf(date);
  return zone === other ? dateTimeTerm(fromParts({ ...partsOf(time), year, month, day, zone }, Kind.DateTime)) : FAILED;
}

const implicitZoneOf = ({ implicitZone }: Tools): RowTerm => durationTerm(secondsDuration(60 * implicitZone));
const ADJUST: LibraryFunction = [1, 2, ([moment, zone], tools): Outcome => tools.standard('adjust')([moment, zone ?? implicitZoneOf(tools)])];

export const TIME_FUNCTIONS: Record<string, LibraryFunction> = {
  ...Object.fromEntries(Object.entries(ACCESSORS).flatMap(([name, types]) => types.map(type => [`${fn}${name}-from-${type}`, [1, 1, name]]))),
  ...Object.fromEntries(Object.keys(COMPONENTS).map(name => [`${fn}${name}-from-duration`, component(name)])),
  ...Object.fromEntries(['dateTime', 'date', 'time'].map(type => [`${fn}adjust-${type}-to-timezone`, ADJUST])),
  [`${fn}dateTime`]: [2, 2, dateTime],
  [`${fn}implicit-timezone`]: [0, 0, (_, tools): Outcome => implicitZoneOf(tools)],
  [`${afn}adjust-to-timezone`]: ADJUST,
  [`${afn}now`]: [0, 0, 'now'],
};
