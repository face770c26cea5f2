// The table function `lat:series`, which is SQL's `generate_series`.
import type { RowTerm } from '../../rows/row-term';
import { rowTermOf } from '../../values/outcome';
import { arithmeticFunctions } from '../../values/standard/arithmetic';
import { DAY_SECONDS } from '../../values/standard/calendar';
import { isWholeDays } from '../../values/standard/dates';
import { durationTerm, secondsDuration, signOfSeconds } from '../../values/standard/durations';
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

/** Gives the values from one to another, both included. As in SQL, months are added to the value before, so a 31st may become a 28th. */
export const series: TableFunctionBuilder = (_call, { execution: { semantics: { host }, describer } }) => {
  const { implicitZone = 0, derivesFrom } = host.options;
  const valueOf = createValueOf(implicitZone, derivesFrom);
  const functions = arithmeticFunctions(valueOf, implicitZone);
  const call = (name: string, a: RowTerm, b: RowTerm): RowTerm | undefined => rowTermOf(functions[name]([a, b]));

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
    if (wanted && size.months === 0 && size.isExact && first.isExact) {
      const steps = Math.round((valueOf(wanted).number - first.number) / size.number);
      const value = steps >= 0 && Number.isSafeInteger(steps) ? at(steps) : undefined;
      yield* isWithin(value) ? [{ terms: [value] }] : [];
      return;
    }
    const isRounded = Math.max(first.kind, size.kind) === Kind.Double || Math.max(first.kind, size.kind) === Kind.Float;
    for (let steps = 1, value = at(0); isWithin(value); value = isRounded ? at(steps++) : call('+', value, step)) {
      yield { terms: [value] };
    }
  };
};
