// `fn:format-number`, which writes a number by a picture such as `#,##0.00`.
import type { RowTerm } from '../../rows/row-term';
import { FAILED, type Outcome } from '../outcome';
import { decimalOf } from '../standard/numbers';
import { stringTerm } from '../standard/strings';
import { Decimal, isNumeric, Kind } from '../standard/value';
import type { Tools } from './function';

/** Text, the digits before and after the point, an exponent, and more text. */
const PICTURE =
  /^(?<before>[^#0,.]*)(?=[#0,.]*[#0])(?<whole>[#,]*(?:0[0,]*)?)(?:\.(?<fraction>0*#*))?(?<exponent>[Ee]0+)?(?<after>[^#0,.]*)$/u;

/** The two separators of a language, or `undefined` if its tag is ill-formed. */
function separatorsOf(language: string): { decimal: string; group: string } | undefined {
  try {
    const parts = new Intl.NumberFormat([language, 'en']).formatToParts(1_234_567.5);
    const [decimal, group] = ['decimal', 'group'].map(wanted => parts.find(({ type }) => type === wanted)?.value ?? '');
    return { decimal, group };
  } catch {
    return undefined;
  }
}

const zerosIn = (digits: string): number => digits.split('0').length - 1;

/** Writes a number that is not negative. A half is rounded to the even digit. */
function writeDigits(size: Decimal, { whole, fraction = '', exponent }: Record<string, string>, decimal: string, group: string): string {
  const round = (number: Decimal): Decimal => number.decimalPlaces(fraction.length, Decimal.ROUND_HALF_EVEN);
  const leading = Math.max(1, zerosIn(whole));
  let power = exponent && !size.isZero() ? size.e! + 1 - leading : 0;
  // Rounding may add a digit, as from 9.99 to 10.0.
  power += Number(Boolean(exponent) && round(size.shiftedBy(-power)).e! >= leading);
  const [integer, places = ''] = round(size.shiftedBy(-power)).toFixed().split('.');
  const after = places.padEnd(zerosIn(fraction), '0');
  const before = integer === '0' && zerosIn(whole) === 0 && zerosIn(fraction) > 0 ? '' : integer.padStart(zerosIn(whole), '0');
  const groupSize = whole.includes(',') ? whole.length - 1 - whole.lastIndexOf(',') : 0;
  const grouped = [...before].map((digit, at) => at > 0 && (before.length - at) % groupSize === 0 ? group + digit : digit).join('');
  const suffix = exponent ? `${exponent[0]}${power < 0 ? '-' : ''}${String(Math.abs(power)).padStart(exponent.length - 1, '0')}` : '';
  return grouped + (after && decimal + after) + suffix;
}

/** The arguments are a number, a picture with an optional second one for negative numbers after a `;`, and an optional language. */
export function formatNumber([number, ...texts]: RowTerm[], { valueOf }: Tools): Outcome {
  const value = valueOf(number);
  const [pictures, language] = texts.map(({ term }) => term.value);
  const parsed = pictures.split(';').map(picture => PICTURE.exec(picture)?.groups);
  const separators = language === undefined ? { decimal: '.', group: ',' } : separatorsOf(language);
  const areStrings = texts.every(text => valueOf(text).kind === Kind.String);
  if (!isNumeric(value) || !areStrings || parsed.length > 2 || !parsed.every(Boolean) || !separators) {
    return FAILED;
  }
  if (Number.isNaN(value.number)) {
    return stringTerm('NaN');
  }
  const exact = decimalOf(value);
  const picture = (exact.isNegative() ? parsed[1] ?? { ...parsed[0], before: `-${parsed[0]!.before}` } : parsed[0]) as Record<string, string>;
  const around = picture.before + picture.after;
  const size = exact.abs().shiftedBy(around.includes('%') ? 2 : around.includes('‰') ? 3 : 0);
  const digits = size.isFinite() ? writeDigits(size, picture, separators.decimal, separators.group) : '∞';
  return stringTerm(picture.before + digits + picture.after);
}
