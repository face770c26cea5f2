// Parses, formats and computes on numbers. Integers and decimals are exact at any size; floats and doubles follow IEEE 754.
import type * as RDF from '@rdfjs/types';
import type { RowTerm } from '../../rows/row-term';
import { FAILED, type Outcome } from '../outcome';
import { exactProduct, exactSum, fixedPoint, fromDecimal, fromDigits } from './fixed-point';
import { exactQuotient } from './quotient';
import { computedTerm, Decimal, FLOATING_POINT, Kind, typedLiteral, Value } from './value';

const INTEGER = /^[+-]?\d+$/u;
const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)$/u;
const DOUBLE = /^(?:[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|INF)|NaN)$/u;

/** An integer or decimal of up to this many characters is always a fixed-point value. */
const MAX_SHORT_LENGTH = 15;

/** The value of a number of this kind, or `undefined` if the text is ill-formed. */
export function parseNumber(text: string, kind: Kind): Value | undefined {
  if (!(kind === Kind.Integer ? INTEGER : kind === Kind.Decimal ? DECIMAL : DOUBLE).test(text)) {
    return undefined;
  }
  if (kind >= Kind.Float) {
    return floatingPoint(Number(text.replace('INF', 'Infinity')), kind);
  }
  // `fromDigits` only keeps a text that is long, so a short one need not be canonical.
  return text.length <= MAX_SHORT_LENGTH ? fromDigits(kind, text) : fromDecimal(kind, new Decimal(text));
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

/** A number as a decimal. A float or a double is read from its shortest numeral, and may be infinite or NaN. */
export function decimalOf(value: Value): Decimal {
  const { kind, number } = value;
  return kind >= Kind.Float ? new Decimal(Object.is(number, -0) ? '-0' : String(shortestRoundTrip(number, kind))) : value.exact;
}

/** The canonical form of a float or double, such as `1.5E2` or `INF`. */
export function formatFloatingPoint(number: number, kind: Kind): string {
  if (!Number.isFinite(number)) {
    return String(number).replace('Infinity', 'INF');
  }
  const text = shortestRoundTrip(number, kind).toExponential();
  const at = text.indexOf('e');
  const mantissa = `${Object.is(number, -0) ? '-' : ''}${text.slice(0, at)}${text.includes('.') ? '' : '.0'}`;
  return `${mantissa}E${text.slice(text[at + 1] === '+' ? at + 2 : at + 1)}`;
}

function spellNumber(value: Value): RDF.Literal {
  const { kind } = value;
  if (kind >= Kind.Float) {
    return typedLiteral(formatFloatingPoint(value.number, kind), kind === Kind.Float ? 'float' : 'double');
  }
  const { text } = value;
  return kind === Kind.Integer ? typedLiteral(text, 'integer') : typedLiteral(text.includes('.') ? text : `${text}.0`, 'decimal');
}

/** The term of a number. Its literal is the canonical one. */
export function numberTerm(value: Value): RowTerm {
  return computedTerm(value, spellNumber);
}

/** The terms of the commonest counts, which many results share. */
const SMALL_INTEGERS = Array.from({ length: 1_024 }, (_, amount) => numberTerm(fixedPoint(Kind.Integer, amount, 0)));

/** The term of a count, or of another integer that is not negative or huge. */
export function integerTerm(amount: number): RowTerm {
  return amount < SMALL_INTEGERS.length ? SMALL_INTEGERS[amount] : numberTerm(fixedPoint(Kind.Integer, amount, 0));
}

/** A float or a double. */
export function floatingPoint(amount: number, kind: Kind): Value {
  return new Value(kind, kind === Kind.Float ? Math.fround(amount) : amount, FLOATING_POINT);
}

/** A number after its promotion to a float or a double. */
export function promoted({ number }: Value, kind: Kind): number {
  return kind === Kind.Float ? Math.fround(number) : number;
}

/** `a + b` if `sign` is 1, and `a - b` if it is -1. */
export function add(a: Value, b: Value, sign: number): RowTerm {
  const kind = Math.max(a.kind, b.kind);
  return numberTerm(kind >= Kind.Float ? floatingPoint(promoted(a, kind) + sign * promoted(b, kind), kind) : exactSum(kind, a, b, sign));
}

export function multiply(a: Value, b: Value): RowTerm {
  const kind = Math.max(a.kind, b.kind);
  return numberTerm(kind >= Kind.Float ? floatingPoint(promoted(a, kind) * promoted(b, kind), kind) : exactProduct(kind, a, b));
}

/** SPARQL's `/`. Integers and decimals give a decimal, and fail on a zero divisor. Floats and doubles give INF or NaN for it. */
export function divide(a: Value, b: Value): Outcome {
  const kind = Math.max(a.kind, b.kind);
  if (kind >= Kind.Float) {
    return numberTerm(floatingPoint(promoted(a, kind) / promoted(b, kind), kind));
  }
  return b.isExact && b.number === 0 ? FAILED : numberTerm(exactQuotient(a, b));
}

/** Makes a function of one number. A fixed-point value is far enough from a half or a whole number that its double rounds as it does. */
function unary(inDoubles: (number: number) => number, exactly: (number: Decimal) => Decimal) {
  return (value: Value): RowTerm => {
    const { kind, number, places } = value;
    if (kind >= Kind.Float) {
      return numberTerm(floatingPoint(inDoubles(number), kind));
    }
    if (!value.isExact) {
      return numberTerm(fromDecimal(kind, exactly(value.exact)));
    }
    const result = inDoubles(number) + 0;
    return numberTerm(new Value(kind, result, Number.isInteger(result) ? 0 : places));
  };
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
