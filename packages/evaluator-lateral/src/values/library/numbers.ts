// The library's functions on numbers.
import { NAMESPACES } from '@comunica-lateral/algebra-lateral/internal';
import type BigNumber from 'bignumber.js';
import { FAILED, type Outcome } from '../outcome';
import { fixedPoint, fromDecimal } from '../standard/fixed-point';
import { decimalOf, floatingPoint, numberTerm, promoted } from '../standard/numbers';
import { compareExactly, Decimal, isNumeric, Kind, type Value } from '../standard/value';
import { formatNumber } from './format-number';
import { doubleTerm, type LibraryFunction, onNumbers } from './function';

const { afn, fn, math } = NAMESPACES;

/** A power with more digits than this is a double, so that no call takes long. */
const MAX_EXACT_DIGITS = 10_000;

/** As in Jena, an integer to a power that is a whole number from 0 is an integer. Any other result is a double. */
function power(base: Value, exponent: Value): Outcome {
  const [x, y] = [base.number, exponent.number];
  const digits = y * Math.log10(Math.max(1, Math.abs(x)));
  // A power of 0, 1 or -1 depends only on whether the exponent is even.
  if (base.kind === Kind.Integer && exponent.kind === Kind.Integer && y >= 0 && digits <= MAX_EXACT_DIGITS) {
    return numberTerm(fromDecimal(Kind.Integer, base.exact.pow(Math.abs(x) <= 1 && y > 0 ? exponent.exact.mod(2).plus(2) : y)));
  }
  // JavaScript gives NaN for these, and IEEE 754 gives 1. A power of ten is read from its numeral, which rounds correctly.
  const isOne = x === 1 || (x === -1 && Math.abs(y) === Number.POSITIVE_INFINITY);
  return doubleTerm(isOne ? 1 : x === 10 && Number.isSafeInteger(y) ? Number(`1e${y}`) : x ** y);
}

/** Rounds to some decimal places, which are 0 if they are left out. A double counts with all its digits, so 2.675e0 is below a half. */
function rounding(mode: BigNumber.RoundingMode): LibraryFunction {
  return [1, 2, onNumbers((value, precision?: Value) => {
    const { kind, number } = value;
    if (precision && precision.kind !== Kind.Integer) {
      return FAILED;
    }
    if (kind >= Kind.Float && !Number.isFinite(number)) {
      return numberTerm(value);
    }
    const exact = kind >= Kind.Float && number !== 0 ? new Decimal(number.toPrecision(100)) : decimalOf(value);
    const places = Math.max(-Math.abs(exact.e!) - 2, Math.min(precision?.number ?? 0, exact.decimalPlaces()!));
    const rounded = exact.shiftedBy(places).integerValue(mode).shiftedBy(-places);
    return numberTerm(kind >= Kind.Float ? floatingPoint(rounded.toNumber(), kind) : fromDecimal(kind, rounded));
  })];
}

function integerDivide(a: Value, b: Value): Outcome {
  const kind = Math.max(a.kind, b.kind);
  const quotient = kind >= Kind.Float ? new Decimal(String(promoted(a, kind) / promoted(b, kind))).idiv(1) : a.exact.idiv(b.exact);
  return quotient.isFinite() ? numberTerm(fromDecimal(Kind.Integer, quotient)) : FAILED;
}

/** The remainder has the sign of `a`. */
function remainder(a: Value, b: Value): Outcome {
  const kind = Math.max(a.kind, b.kind);
  if (kind >= Kind.Float) {
    return numberTerm(floatingPoint(promoted(a, kind) % promoted(b, kind), kind));
  }
  return b.exact.isZero() ? FAILED : numberTerm(fromDecimal(kind, a.exact.minus(a.exact.idiv(b.exact).times(b.exact))));
}

/** The greater of two numbers if `sign` is 1, and the lesser if it is -1. Of equal ones it is the first. NaN is the greatest. */
function extreme(sign: number): LibraryFunction {
  return [2, 2, (args, { valueOf }): Outcome => {
    const [a, b] = args.map(valueOf);
    if (!isNumeric(a) || !isNumeric(b)) {
      return FAILED;
    }
    const order = Number.isNaN(a.number) ? -1 : Number.isNaN(b.number) ? 1 : compareExactly(b, a);
    return args[Number(sign * order > 0)];
  }];
}

function inDoubles(arity: number, compute: (...numbers: number[]) => number): LibraryFunction {
  return [arity, arity, onNumbers((...values) => doubleTerm(compute(...values.map(({ number }) => number))))];
}

const SAME_IN_JAVASCRIPT = ['exp', 'log', 'log10', 'sqrt', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2'] as const;

export const NUMBER_FUNCTIONS: Record<string, LibraryFunction> = {
  ...Object.fromEntries(SAME_IN_JAVASCRIPT.map(name => [math + name, inDoubles(name === 'atan2' ? 2 : 1, Math[name])])),
  [`${math}pi`]: inDoubles(0, () => Math.PI),
  [`${math}pow`]: [2, 2, onNumbers(power)],
  [`${math}exp10`]: [1, 1, onNumbers(exponent => power(fixedPoint(Kind.Integer, 10, 0), exponent))],
  [`${fn}abs`]: [1, 1, 'abs'],
  [`${fn}ceiling`]: [1, 1, 'ceil'],
  [`${fn}floor`]: [1, 1, 'floor'],
  [`${fn}round`]: rounding(Decimal.ROUND_HALF_CEIL),
  [`${fn}round-half-to-even`]: rounding(Decimal.ROUND_HALF_EVEN),
  [`${fn}numeric-integer-divide`]: [2, 2, onNumbers(integerDivide)],
  [`${fn}numeric-mod`]: [2, 2, onNumbers(remainder)],
  [`${fn}format-number`]: [2, 3, formatNumber],
  [`${afn}pi`]: inDoubles(0, () => Math.PI),
  [`${afn}e`]: inDoubles(0, () => Math.E),
  [`${afn}sqrt`]: inDoubles(1, Math.sqrt),
  [`${afn}min`]: extreme(-1),
  [`${afn}max`]: extreme(1),
};
