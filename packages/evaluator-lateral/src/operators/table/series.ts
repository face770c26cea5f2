// The table function `lat:series`, which is SQL's `generate_series`.
import type { RowTerm } from '../../rows/row-term';
import { rowTermOf } from '../../values/outcome';
import { arithmeticFunctions } from '../../values/standard/arithmetic';
import { DAY_SECONDS } from '../../values/standard/calendar';
import { equals } from '../../values/standard/compare';
import { isWholeDays } from '../../values/standard/dates';
import { durationTerm, secondsDuration, signOfSeconds } from '../../values/standard/durations';
import { exactSum } from '../../values/standard/fixed-point';
import { integerTerm } from '../../values/standard/numbers';
import { createValueOf } from '../../values/standard/parse';
import { compareExactly, isNumeric, Kind, type Value } from '../../values/standard/value';
import type { TableFunctionBuilder, TableRow } from './table';

const [NO_TIME, ONE_DAY] = [0, DAY_SECONDS].map(seconds => durationTerm(secondsDuration(seconds)));

/** Why there is no series with these arguments, if there is none. */
function faultOf(from: Value, to: Value, step: Value): string | undefined {
  const isMoment = from.kind === Kind.Date || from.kind === Kind.DateTime;
  if (isMoment ? to.kind !== from.kind || step.kind !== Kind.Duration : ![from, to, step].every(isNumeric)) {
    return 'It takes three numbers, or two dates or two date-times and a duration';
  }
  if (![from, to, step].every(({ number }) => Number.isFinite(number))) {
    return 'It takes no infinite number, and no NaN';
  }
  if (step.months === 0 && signOfSeconds(step) === 0) {
    return 'Its step must not be zero';
  }
  return from.kind === Kind.Date && !isWholeDays(step) ? 'A series of dates takes a step of whole days, months or years' : undefined;
}

/**
 * Gives the values from one to another, both included. As in SQL, months are added to the value before, so a 31st may become a 28th.
 * A bound subject is tested by its value.
 */
export const series: TableFunctionBuilder = (_call, { execution: { semantics: { host }, describer } }) => {
  const { implicitZone = 0, derivesFrom } = host.options;
  const valueOf = createValueOf(implicitZone, derivesFrom);
  const functions = arithmeticFunctions(valueOf, implicitZone);
  const call = (name: string, a: RowTerm, b: RowTerm): RowTerm | undefined => rowTermOf(functions[name]([a, b]));
  /** What has been read of the last series with months that a bound subject was looked for in. Many rows may test the same one. */
  let monthly: { key: string; rest: Generator<RowTerm>; found: Map<string, RowTerm>; reached: Value } | undefined;

  return function* ([wanted, ...args]): Generator<TableRow> {
    const [from, to] = args as RowTerm[];
    const step = args[2] ?? (isNumeric(valueOf(from)) ? integerTerm(1) : ONE_DAY);
    const [first, last, size] = [from, to, step].map(valueOf);
    const fault = faultOf(first, last, size);
    if (fault) {
      const written = args.map(each => describer.expression({ type: 'expression', subType: 'term', term: each!.term })).join(' ');
      throw new Error(`lat:series cannot run on (${written}). ${fault}.`);
    }
    const direction = Math.sign(size.months) || signOfSeconds(size);
    const isWithin = (value: RowTerm | undefined): value is RowTerm =>
      value !== undefined && direction * compareExactly(valueOf(value), last) <= 0;
    // A multiple of the step, unlike a running sum, gathers no rounding errors. With months, only the first value is found so.
    const at = (steps: number): RowTerm | undefined => call('+', from, size.months === 0 ? call('*', step, integerTerm(steps))! : NO_TIME);
    function* values(): Generator<RowTerm> {
      const isRounded = [Kind.Float, Kind.Double].includes(Math.max(first.kind, size.kind));
      for (let steps = 1, value = at(0); isWithin(value); value = isRounded ? at(steps++) : call('+', value, step)) {
        yield value;
      }
    }

    /** The only value of the series that can equal a target of its own kind. */
    function candidateFor(target: Value): RowTerm | undefined {
      if (size.months === 0) {
        const distance = Math.max(first.kind, target.kind) < Kind.Float || !isNumeric(first) ?
          exactSum(Kind.Decimal, target, first, -1).number :
          target.number - first.number;
        const steps = Math.round(distance / size.number);
        return steps >= 0 && Number.isSafeInteger(steps) ? at(steps) : undefined;
      }
      const key = [from, to, step].map(each => each.key).join(' ');
      const known = monthly = monthly?.key === key ? monthly : { key, rest: values(), found: new Map(), reached: first };
      for (let isDone = false; !isDone && (known.found.size === 0 || direction * compareExactly(known.reached, target) < 0);) {
        const next = known.rest.next();
        isDone = Boolean(next.done);
        if (!next.done) {
          known.reached = valueOf(next.value);
          known.found.set(known.reached.text, next.value);
        }
      }
      return known.found.get(target.text);
    }

    if (!wanted) {
      for (const value of values()) {
        yield { terms: [value] };
      }
    } else if (isNumeric(first) ? isNumeric(valueOf(wanted)) : valueOf(wanted).kind === first.kind) {
      const value = candidateFor(valueOf(wanted));
      yield* isWithin(value) && equals(value, wanted, valueOf) ? [{ terms: [wanted] }] : [];
    }
  };
};
