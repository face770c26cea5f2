import { build } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { RowTerm } from '../../rows/row-term';
import { FAILED, FALSE, type Outcome, type SparqlFunction, TRUE } from '../outcome';
import { DATE_TIME_TYPES, dateTimeTerm } from './dates';
import { durationTerm, type DurationType } from './durations';
import { exactNumberTerm, floatingPointTerm, shortest, spellFloating } from './numbers';
import { PARSERS, type ValueOf } from './parse';
import { stringTerm } from './strings';
import { Decimal, isDateOrTime, isNumeric, Kind, type Value } from './value';

// The constructor functions of XPath (Functions and Operators 19).

type Cast = (value: Value) => Outcome;

function isQuantity(value: Value): boolean {
  return isNumeric(value) || value.kind === Kind.Boolean;
}

function digitsOf(value: Value): Decimal {
  return value.kind === Kind.Float ? new Decimal(String(shortest(value.number, value.kind))) : value.exact;
}

function toExact(kind: Kind): Cast {
  return value => isQuantity(value) && digitsOf(value).isFinite() ?
    exactNumberTerm(kind === Kind.Integer ? digitsOf(value).integerValue() : digitsOf(value), kind) :
    FAILED;
}

function toMoment(kind: Kind): Cast {
  return ({ kind: from, moment }) =>
    from === kind || from === Kind.DateTime || (from === Kind.Date && kind !== Kind.Time) ? dateTimeTerm(moment!, kind) : FAILED;
}

function toDuration(type: DurationType): Cast {
  return value => value.kind === Kind.Duration ?
    durationTerm(type === 'dayTimeDuration' ? 0 : value.months, type === 'yearMonthDuration' ? new Decimal(0) : value.exact, type) :
    FAILED;
}

const CASTS: [string, Cast][] = [
  ['boolean', (value): Outcome => !isQuantity(value) ? FAILED : isTrue(value) ? TRUE : FALSE],
  ['integer', toExact(Kind.Integer)],
  ['decimal', toExact(Kind.Decimal)],
  ['float', (value): Outcome => isQuantity(value) ? floatingPointTerm(value.number, Kind.Float) : FAILED],
  ['double', (value): Outcome => isQuantity(value) ? floatingPointTerm(value.number, Kind.Double) : FAILED],
  ...[...DATE_TIME_TYPES].map(([kind, [name]]): [string, Cast] => [name, toMoment(kind)]),
  ...(['duration', 'yearMonthDuration', 'dayTimeDuration'] as const).map((name): [string, Cast] => [name, toDuration(name)]),
];

/** Of a number or boolean. A decimal too small for a double is still not zero. */
export function isTrue(value: Value): boolean {
  return value.isExact ? Boolean(value.number) : !value.exact.isZero();
}

function spell({ term }: RowTerm, value: Value): string | undefined {
  const { kind, number } = value;
  if (kind === Kind.Float || kind === Kind.Double) {
    const size = Math.abs(shortest(number, kind));
    return size === 0 ? `${Object.is(number, -0) ? '-' : ''}0` : size >= 1e-6 && size < 1e6 ? digitsOf(value).toFixed() : spellFloating(number, kind);
  }
  if (isQuantity(value)) {
    return kind === Kind.Boolean ? String(number === 1) : value.exact.toFixed();
  }
  if (kind === Kind.Duration) {
    const type = (term as RDF.Literal).datatype.value.endsWith('yearMonthDuration') ? 'yearMonthDuration' : 'duration';
    return durationTerm(value.months, value.exact, type).term.value;
  }
  return isDateOrTime(value) ? dateTimeTerm(value.moment!, kind).term.value : kind === Kind.BlankNode || kind === Kind.Triple ?
    undefined : term.value;
}

export function castFunctions(valueOf: ValueOf): Record<string, SparqlFunction> {
  const casts = CASTS.map(([name, cast]): [string, SparqlFunction] => [build.XSD + name, (args): Outcome => {
    const given = args.length === 1 ? valueOf(args[0]) : undefined;
    const value = given?.kind === Kind.String ? PARSERS.get(name)!(args[0].term.value.replaceAll(/^[ \t\n\r]+|(?<![ \t\n\r])[ \t\n\r]+$/gu, ''), 0) : given;
    return value ? cast(value) : FAILED;
  }]);
  return {
    ...Object.fromEntries(casts),
    [`${build.XSD}string`](args): Outcome {
      const text = args.length === 1 ? spell(args[0], valueOf(args[0])) : undefined;
      return text === undefined ? FAILED : stringTerm(text);
    },
  };
}
