// Parses and formats XSD durations, such as `P1Y2M3DT4H`. The value of a duration is a number of months and a number of seconds.
import type { RowTerm } from '../../rows/row-term';
import { Decimal, Kind, typedTerm, Value } from './value';

const SYNTAX = /^(-)?P(?=.)(?:(\d{1,12})Y)?(?:(\d{1,12})M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/u;

export type DurationType = 'duration' | 'yearMonthDuration' | 'dayTimeDuration';

/** The value of a duration, or `undefined` if the text is ill-formed or has a component that `type` does not allow. */
export function parseDuration(text: string, type: DurationType): Value | undefined {
  const parts = SYNTAX.exec(text);
  if (!parts || (type === 'yearMonthDuration' && /[DT]/u.test(text)) || (type === 'dayTimeDuration' && (parts[2] ?? parts[3]))) {
    return undefined;
  }
  const sign = parts[1] ? -1 : 1;
  const [years, months, days, hours, minutes, rest] = parts.slice(2).map(part => part ?? '0');
  const seconds = new Decimal(days).times(24).plus(hours).times(60).plus(minutes).times(60).plus(rest).times(sign);
  const value = new Value(Kind.Duration, seconds.toNumber(), () => seconds);
  value.months = sign * (12 * Number(years) + Number(months));
  return value;
}

/** The canonical literal of a duration. The months and the seconds must not have opposite signs. */
export function durationTerm(months: number, seconds: Decimal, type: DurationType): RowTerm {
  const part = (amount: number | Decimal, unit: string): string => new Decimal(amount).isZero() ? '' : new Decimal(amount).toFixed() + unit;
  const [count, size] = [Math.abs(months), seconds.abs()];
  const date = part(Math.floor(count / 12), 'Y') + part(count % 12, 'M') + part(size.idiv(86_400), 'D');
  const time = part(size.idiv(3_600).mod(24), 'H') + part(size.idiv(60).mod(60), 'M') + part(size.mod(60), 'S');
  const body = date + (time && `T${time}`) || (type === 'yearMonthDuration' ? '0M' : 'T0S');
  return typedTerm(`${months < 0 || seconds.lt(0) ? '-' : ''}P${body}`, type);
}
