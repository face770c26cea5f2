// Parses, formats and computes on numbers. Integers and decimals are exact at any size; floats and doubles follow IEEE 754.
import type { RowTerm } from '../../rows/row-term';
import { FAILED, type Outcome } from '../outcome';
import { Decimal, Kind, typedTerm, Value } from './value';

type Arithmetic = (a: Value, b: Value) => RowTerm;

const INTEGER = /^[+-]?\d+$/u;
const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)$/u;
const DOUBLE = /^(?:[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|INF)|NaN)$/u;

/** The decimal places at which a non-terminating quotient is cut. A quotient below 1e-9 keeps this many significant digits instead. */
const QUOTIENT_PLACES = 18;

/** The value of a number of this kind, or `undefined` if the text is ill-formed. */
export function parseNumber(text: string, kind: Kind): Value | undefined {
  if (!(kind === Kind.Integer ? INTEGER : kind === Kind.Decimal ? DECIMAL : DOUBLE).test(text)) {
    return undefined;
  }
  if (kind >= Kind.Float) {
    const number = Number(text.replace('INF', 'Infinity'));
    return new Value(kind, kind === Kind.Float ? Math.fround(number) : number);
  }
  // A double holds up to 15 digits without loss, so only a longer text is kept. Adding zero drops the sign of -0.
  return new Value(kind, Number(text) + 0, text.length <= 15 ? undefined : text);
}

/** For a float, the number with the fewest digits that rounds to that float. A double is unchanged, as JavaScript prints it that way. */
export function shortestRoundTrip(number: number, kind: Kind): number {
  for (let digits = 1; kind === Kind.Float && digits < 10 && Number.isFinite(number) && number !== 0; digits++) {
    const candidate = Number(number.toPrecision(digits));
    if (Math.fround(candidate) === number) {
      return candidate;
    }
  }
  return number;
}

/** The canonical form of a float or double, such as `1.5E2` or `INF`. */
export function formatFloatingPoint(number: number, kind: Kind): string {
  if (!Number.isFinite(number)) {
    return String(number).replace('Infinity', 'INF');
  }
  const [mantissa, exponent] = shortestRoundTrip(number, kind).toExponential().split('e');
  return `${Object.is(number, -0) ? '-' : ''}${mantissa}${mantissa.includes('.') ? '' : '.0'}E${Number(exponent)}`;
}

export function floatingPointTerm(amount: number, kind: Kind): RowTerm {
  const number = kind === Kind.Float ? Math.fround(amount) : amount;
  return typedTerm(formatFloatingPoint(number, kind), kind === Kind.Float ? 'float' : 'double', new Value(kind, number));
}

/** The canonical literal of an integer or a decimal. If `amount` is a JavaScript number, it must be a safe integer. */
export function exactNumberTerm(amount: number | Decimal, kind: Kind): RowTerm {
  const digits = typeof amount === 'number' ? String(amount) : amount.toFixed();
  const value = new Value(kind, Number(digits) + 0, digits.length <= 15 ? undefined : digits);
  return kind === Kind.Integer ?
    typedTerm(digits, 'integer', value) :
    typedTerm(digits.includes('.') ? digits : `${digits}.0`, 'decimal', value);
}

/** A number after its promotion to a float or a double. */
export function promoted({ number }: Value, kind: Kind): number {
  return kind === Kind.Float ? Math.fround(number) : number;
}

export function isSafeInteger(value: Value): boolean {
  return value.isExact && Number.isSafeInteger(value.number);
}

/** Makes a binary operator. It computes in doubles, and falls back on decimals if an exact result is needed that doubles cannot give. */
function arithmetic(inDoubles: (a: number, b: number) => number, exactly: (a: Decimal, b: Decimal) => Decimal): Arithmetic {
  return (a, b) => {
    const kind = Math.max(a.kind, b.kind);
    const approximate = inDoubles(promoted(a, kind), promoted(b, kind));
    if (kind >= Kind.Float) {
      return floatingPointTerm(approximate, kind);
    }
    const isExact = isSafeInteger(a) && isSafeInteger(b) && Number.isSafeInteger(approximate);
    return exactNumberTerm(isExact ? approximate : exactly(a.exact, b.exact), kind);
  };
}

export const add: Arithmetic = arithmetic((a, b) => a + b, (a, b) => a.plus(b));
export const subtract: Arithmetic = arithmetic((a, b) => a - b, (a, b) => a.minus(b));
export const multiply: Arithmetic = arithmetic((a, b) => a * b, (a, b) => a.times(b));

/** SPARQL's `/`. Integers and decimals give a decimal, and fail on a zero divisor. Floats and doubles give INF or NaN for it. */
export function divide(a: Value, b: Value): Outcome {
  const kind = Math.max(a.kind, b.kind);
  if (kind >= Kind.Float) {
    return floatingPointTerm(promoted(a, kind) / promoted(b, kind), kind);
  }
  if (b.exact.isZero()) {
    return FAILED;
  }
  // A terminating quotient ends within this many places: each digit of the divisor brings fewer than four factors of two.
  const places = 2 * QUOTIENT_PLACES + a.exact.decimalPlaces()! + 4 * b.exact.precision(true);
  const quotient = a.exact.shiftedBy(places).idiv(b.exact).shiftedBy(-places);
  if (quotient.times(b.exact).eq(a.exact)) {
    return exactNumberTerm(quotient, Kind.Decimal);
  }
  const isTiny = quotient.e! < -QUOTIENT_PLACES / 2;
  return exactNumberTerm(isTiny ? quotient.precision(QUOTIENT_PLACES) : quotient.decimalPlaces(QUOTIENT_PLACES), Kind.Decimal);
}

function unary(inDoubles: (number: number) => number, exactly: (number: Decimal) => Decimal) {
  return (value: Value): RowTerm => value.kind >= Kind.Float ?
    floatingPointTerm(inDoubles(value.number), value.kind) :
    exactNumberTerm(isSafeInteger(value) ? inDoubles(value.number) : exactly(value.exact), value.kind);
}

/** The functions of one number, by name. Each keeps the numeric kind of its argument. */
export const UNARY_OPERATIONS: Record<string, (value: Value) => RowTerm> = {
  uplus: unary(number => number, number => number),
  uminus: unary(number => -number, number => number.negated()),
  abs: unary(Math.abs, number => number.abs()),
  ceil: unary(Math.ceil, number => number.integerValue(Decimal.ROUND_CEIL)),
  floor: unary(Math.floor, number => number.integerValue(Decimal.ROUND_FLOOR)),
  round: unary(Math.round, number => number.integerValue(Decimal.ROUND_HALF_CEIL)),
};
