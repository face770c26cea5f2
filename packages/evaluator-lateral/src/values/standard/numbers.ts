import type { RowTerm } from '../../rows/row-term';
import { FAILED, type Outcome } from '../outcome';
import { Decimal, Kind, typedTerm, Value } from './value';

type Arithmetic = (a: Value, b: Value) => RowTerm;

const INTEGER = /^[+-]?\d+$/u;
const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)$/u;
const DOUBLE = /^(?:[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|INF)|NaN)$/u;

/** The places to which a quotient without an end is cut, and the digits that a very small one keeps. */
const PLACES = 18;

export function parseNumber(text: string, kind: Kind): Value | undefined {
  if (!(kind === Kind.Integer ? INTEGER : kind === Kind.Decimal ? DECIMAL : DOUBLE).test(text)) {
    return undefined;
  }
  if (kind >= Kind.Float) {
    const number = Number(text.replace('INF', 'Infinity'));
    return new Value(kind, kind === Kind.Float ? Math.fround(number) : number);
  }
  // Up to 15 digits survive the way to a double and back. Adding zero drops the sign of -0.
  return new Value(kind, Number(text) + 0, text.length <= 15 ? undefined : text);
}

/** The fewest digits that give this number again. */
export function shortest(number: number, kind: Kind): number {
  for (let digits = 1; kind === Kind.Float && digits < 10 && Number.isFinite(number) && number !== 0; digits++) {
    const candidate = Number(number.toPrecision(digits));
    if (Math.fround(candidate) === number) {
      return candidate;
    }
  }
  return number;
}

export function spellFloating(number: number, kind: Kind): string {
  if (!Number.isFinite(number)) {
    return String(number).replace('Infinity', 'INF');
  }
  const [mantissa, exponent] = shortest(number, kind).toExponential().split('e');
  return `${Object.is(number, -0) ? '-' : ''}${mantissa}${mantissa.includes('.') ? '' : '.0'}E${Number(exponent)}`;
}

export function floatingPointTerm(amount: number, kind: Kind): RowTerm {
  const number = kind === Kind.Float ? Math.fround(amount) : amount;
  return typedTerm(spellFloating(number, kind), kind === Kind.Float ? 'float' : 'double', new Value(kind, number));
}

/** An integer or a decimal. A number must be a safe integer. */
export function exactNumberTerm(amount: number | Decimal, kind: Kind): RowTerm {
  const digits = typeof amount === 'number' ? String(amount) : amount.toFixed();
  const value = new Value(kind, Number(digits) + 0, digits.length <= 15 ? undefined : digits);
  return kind === Kind.Integer ? typedTerm(digits, 'integer', value) : typedTerm(digits.includes('.') ? digits : `${digits}.0`, 'decimal', value);
}

/** A number after its promotion to a float or a double. */
export function promoted({ number }: Value, kind: Kind): number {
  return kind === Kind.Float ? Math.fround(number) : number;
}

export function isSafeInteger(value: Value): boolean {
  return value.isExact && Number.isSafeInteger(value.number);
}

function arithmetic(inDoubles: (a: number, b: number) => number, exactly: (a: Decimal, b: Decimal) => Decimal): Arithmetic {
  return (a, b) => {
    const kind = Math.max(a.kind, b.kind);
    const rough = inDoubles(promoted(a, kind), promoted(b, kind));
    if (kind >= Kind.Float) {
      return floatingPointTerm(rough, kind);
    }
    return exactNumberTerm(isSafeInteger(a) && isSafeInteger(b) && Number.isSafeInteger(rough) ? rough : exactly(a.exact, b.exact), kind);
  };
}

export const add: Arithmetic = arithmetic((a, b) => a + b, (a, b) => a.plus(b));
export const subtract: Arithmetic = arithmetic((a, b) => a - b, (a, b) => a.minus(b));
export const multiply: Arithmetic = arithmetic((a, b) => a * b, (a, b) => a.times(b));

export function divide(a: Value, b: Value): Outcome {
  const kind = Math.max(a.kind, b.kind);
  if (kind >= Kind.Float) {
    return floatingPointTerm(promoted(a, kind) / promoted(b, kind), kind);
  }
  if (b.exact.isZero()) {
    return FAILED;
  }
  // A quotient that ends does so within this many places: each digit of the divisor brings fewer than four factors of two.
  const places = 2 * PLACES + a.exact.decimalPlaces()! + 4 * b.exact.precision(true);
  const quotient = a.exact.shiftedBy(places).idiv(b.exact).shiftedBy(-places);
  if (quotient.times(b.exact).eq(a.exact)) {
    return exactNumberTerm(quotient, Kind.Decimal);
  }
  return exactNumberTerm(quotient.e! < -PLACES / 2 ? quotient.precision(PLACES) : quotient.decimalPlaces(PLACES), Kind.Decimal);
}

function unary(inDoubles: (number: number) => number, exactly: (number: Decimal) => Decimal) {
  return (value: Value): RowTerm => value.kind >= Kind.Float ?
    floatingPointTerm(inDoubles(value.number), value.kind) :
    exactNumberTerm(isSafeInteger(value) ? inDoubles(value.number) : exactly(value.exact), value.kind);
}

export const UNARY: Record<string, (value: Value) => RowTerm> = {
  uplus: unary(number => number, number => number),
  uminus: unary(number => -number, number => number.negated()),
  abs: unary(Math.abs, number => number.abs()),
  ceil: unary(Math.ceil, number => number.integerValue(Decimal.ROUND_CEIL)),
  floor: unary(Math.floor, number => number.integerValue(Decimal.ROUND_FLOOR)),
  round: unary(Math.round, number => number.integerValue(Decimal.ROUND_HALF_CEIL)),
};
