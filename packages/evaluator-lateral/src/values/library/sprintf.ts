// `afn:sprintf`, with the conversions of Java's format strings that apply to numbers, strings and booleans.
import type { RowTerm } from '../../rows/row-term';
import { FAILED, type Outcome } from '../outcome';
import { decimalOf } from '../standard/numbers';
import { stringTerm } from '../standard/strings';
import { Decimal, isNumeric, isText, Kind, type Value } from '../standard/value';
import type { Tools } from './function';

/** `%`, the number of an argument, flags, a width, a precision and a conversion. */
const FIELD = /%(?:([1-9]\d{0,2})\$)?([-+ 0,]*)([1-9]\d{0,3})?(?:\.(\d{1,3}))?(.?)/gsu;

/** The digits of a number that is not negative, or `undefined` if the conversion does not apply to its kind. */
function writeDigits(size: Decimal, { kind }: Value, conversion: string, isGrouped: boolean, precision = 6): string | undefined {
  if (conversion === 'e') {
    return size.toExponential(precision, Decimal.ROUND_HALF_UP).replace(/(?<=e[+-])(?=\d$)/u, '0');
  }
  if (conversion === 'f' || (conversion === 'd' && kind === Kind.Integer)) {
    const format = { decimalSeparator: '.', groupSeparator: ',', groupSize: isGrouped ? 3 : 0 };
    return size.toFormat(conversion === 'f' ? precision : 0, Decimal.ROUND_HALF_UP, format);
  }
  return kind === Kind.Integer && /[xo]/u.test(conversion) ? size.toString(conversion === 'x' ? 16 : 8) : undefined;
}

/** One field, without the spaces that fill its width. */
function convert(
  { term }: RowTerm, value: Value, conversion: string, flags: string, width: number, precision?: number,
): string | undefined {
  if (conversion === 's') {
    return value.kind === Kind.BlankNode || value.kind === Kind.Triple ? undefined : [...term.value].slice(0, precision).join('');
  }
  if (conversion === 'b') {
    return String(value.kind !== Kind.Boolean || value.number === 1);
  }
  if (!isNumeric(value)) {
    return undefined;
  }
  const exact = decimalOf(value);
  const sign = exact.isNegative() ? '-' : /[+ ]/u.exec(flags)?.[0] ?? '';
  if (!exact.isFinite()) {
    return /[ef]/u.test(conversion) ? (value.number > 0 ? sign : '') + String(value.number) : undefined;
  }
  const digits = writeDigits(exact.abs(), value, conversion, flags.includes(','), precision);
  return digits && sign + digits.padStart(flags.includes('0') ? width - sign.length : 0, '0');
}

export function sprintf([format, ...args]: RowTerm[], { valueOf }: Tools): Outcome {
  let [next, isValid] = [0, isText(valueOf(format))];
  const text = format.term.value.replaceAll(FIELD, (_all, index: string | undefined, flags: string, ...rest: (string | undefined)[]) => {
    const [width, precision, conversion] = [Number(rest[0] ?? 0), rest[1] === undefined ? undefined : Number(rest[1]), rest[2]!];
    if (conversion === '%' || conversion === 'n') {
      return conversion === 'n' ? '\n' : '%';
    }
    const argument = args.at(index ? Number(index) - 1 : next++);
    const field = argument && convert(argument, valueOf(argument), conversion.toLowerCase(), flags, width, precision);
    isValid &&= field !== undefined;
    const cased = /[A-Z]/u.test(conversion) ? field?.toUpperCase() ?? '' : field ?? '';
    return flags.includes('-') ? cased.padEnd(width) : cased.padStart(width);
  });
  return isValid ? stringTerm(text) : FAILED;
}
