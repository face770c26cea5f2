// The aggregates beyond SPARQL's. Each holds all values of its group and sorts them, so no result depends on the order of the rows.
import { PERCENTILE } from '@comunica-lateral/algebra-lateral/internal';
import type { RowTerm } from '../../rows/row-term';
import { Failure, type Outcome, rowTermOf, type TermComparator } from '../outcome';
import { signOfSeconds } from '../standard/durations';
import { exactProduct, exactSum, fixedPoint, fromDecimal } from '../standard/fixed-point';
import { decimalOf, integerTerm, numberTerm } from '../standard/numbers';
import { compareExactly, Decimal, isNumeric, Kind, type Value } from '../standard/value';
import { doubleTerm, type Tools } from './function';

/** Computes an aggregate from the values of each of its arguments. The first are sorted, and the others are not. */
type Statistic = (columns: RowTerm[][], tools: Tools & { order: TermComparator }) => RowTerm | undefined;

const [ZERO, HALF, ONE] = [fixedPoint(Kind.Integer, 0, 0), fixedPoint(Kind.Decimal, 5, 1), fixedPoint(Kind.Integer, 1, 0)];

/** Jena gives a median or a mode as a decimal. Any term that is no finite number stays as it is. */
function asDecimal(rowTerm: RowTerm | undefined, { valueOf }: Tools): RowTerm | undefined {
  const exact = rowTerm && isNumeric(valueOf(rowTerm)) && decimalOf(valueOf(rowTerm));
  return exact && exact.isFinite() ? numberTerm(fromDecimal(Kind.Decimal, exact)) : rowTerm;
}

/** The sets of values that have values between them: numbers, date-times, dates, and durations of only seconds or only months. */
const SCALES: ((value: Value) => boolean)[] = [
  isNumeric,
  ({ kind }): boolean => kind === Kind.DateTime,
  ({ kind }): boolean => kind === Kind.Date,
  ({ kind, months }): boolean => kind === Kind.Duration && months === 0,
  (value): boolean => value.kind === Kind.Duration && signOfSeconds(value) === 0,
];

/** The value at a fraction of the way from the least to the greatest. Between two values it is interpolated, as in SQL. */
function quantile(sorted: RowTerm[], fraction: Value, tools: Tools): RowTerm | undefined {
  const values = sorted.map(tools.valueOf);
  if (!SCALES.some(isOnScale => values.every(isOnScale))) {
    return undefined;
  }
  const { exact: position } = exactProduct(Kind.Decimal, fraction, fixedPoint(Kind.Integer, sorted.length - 1, 0));
  const below = position.integerValue(Decimal.ROUND_FLOOR).toNumber();
  const share = position.minus(below);
  const call = (name: string, a: Outcome, b: Outcome): Outcome =>
    a instanceof Failure ? a : b instanceof Failure ? b : tools.standard(name)([a, b]);
  const weighted = (rowTerm: Outcome, weight: Decimal): Outcome => call('*', rowTerm, numberTerm(fromDecimal(Kind.Decimal, weight)));
  const [low, high] = [sorted[below], sorted[below + 1]];
  if (!isNumeric(values[0])) {
    return share.isZero() ? low : rowTermOf(call('+', low, weighted(call('-', high, low), share)));
  }
  // Unlike a share of the difference, this holds for infinite values too.
  const result = share.isZero() || values[below].exact.eq(values[below + 1].exact) ?
    low :
    rowTermOf(call('+', weighted(low, share.negated().plus(1)), weighted(high, share)))!;
  return values.some(({ kind }) => kind >= Kind.Float) ? doubleTerm(tools.valueOf(result).number) : asDecimal(result, tools);
}

const percentile: Statistic = ([sorted, fractions], tools) => {
  const values = fractions.map(tools.valueOf);
  const isInRange = (value: Value): boolean =>
    isNumeric(value) && !Number.isNaN(value.number) && compareExactly(value, ZERO) >= 0 && compareExactly(value, ONE) <= 0;
  if (!values.every(value => isInRange(value) && compareExactly(value, values[0]) === 0)) {
    throw new Error('The second argument of lat:percentile must be one number from 0 to 1 for a whole group, as in lat:percentile(?v, 0.95).');
  }
  return sorted.length > 0 ? quantile(sorted, fromDecimal(Kind.Decimal, decimalOf(values[0])), tools) : undefined;
};

/** The commonest value, and of several such the least. */
const mode: Statistic = ([sorted], tools) => {
  let [best, longest] = [integerTerm(0), 0];
  for (let start = 0, end = 1; start < sorted.length; end++) {
    if (end === sorted.length || tools.order(sorted[start], sorted[end]) !== 0) {
      [best, longest] = end - start > longest ? [sorted[start], end - start] : [best, longest];
      start = end;
    }
  }
  return longest > 0 ? asDecimal(best, tools) : best;
};

/**
 * A variance, or with `isRoot` a standard deviation. It sums the distances from the middle value, which lies within one standard deviation
 * of the mean. So no large numbers cancel each other, however far the values are from zero.
 * @param lost The degrees of freedom that are lost: 1 for a sample, and 0 for a population.
 */
function spread(lost: number, isRoot: boolean): Statistic {
  return ([sorted], { valueOf }) => {
    const [values, size] = [sorted.map(valueOf), sorted.length];
    if (size <= lost || !values.every(isNumeric)) {
      return undefined;
    }
    const middle = values[size >> 1];
    let [sum, squares] = [0, 0];
    for (const value of values) {
      const isExact = Math.max(value.kind, middle.kind) < Kind.Float;
      const distance = isExact ? exactSum(Kind.Decimal, value, middle, -1).number : value.number - middle.number;
      sum += distance;
      squares += distance * distance;
    }
    const variance = (size * squares - sum * sum) / (size * (size - lost));
    return doubleTerm(isRoot ? Math.sqrt(variance) : variance);
  };
}

/** The statistics by their `aggregator`. As in Jena, the median and the mode of no rows are 0, like their mean. */
export const STATISTIC_FUNCTIONS: ReadonlyMap<string, Statistic> = new Map<string, Statistic>([
  ['median', ([sorted], tools): RowTerm | undefined => sorted.length > 0 ? asDecimal(quantile(sorted, HALF, tools), tools) : integerTerm(0)],
  ['mode', mode],
  ['stdev', spread(1, true)],
  ['stdev_samp', spread(1, true)],
  ['stdev_pop', spread(0, true)],
  ['variance', spread(1, false)],
  ['var_samp', spread(1, false)],
  ['var_pop', spread(0, false)],
  [PERCENTILE, percentile],
]);
