import { build } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { RowTerm } from '../../rows/row-term';
import { FALSE, TRUE } from '../outcome';
import { DATE_TIME_TYPES, parseDateTime } from './dates';
import { parseDuration } from './durations';
import { parseNumber } from './numbers';
import { Kind, Value } from './value';

export type ValueOf = (rowTerm: RowTerm) => Value;

type Parser = (text: string, implicitZone: number) => Value | undefined;

const [STRING, LANG_STRING, OPAQUE, BLANK_NODE, IRI, TRIPLE] =
  [Kind.String, Kind.LangString, Kind.Opaque, Kind.BlankNode, Kind.Iri, Kind.Triple].map(kind => new Value(kind));
const [NO, YES] = [0, 1].map(number => new Value(Kind.Boolean, number));
FALSE.parsed = NO;
TRUE.parsed = YES;

function integerIn(least: bigint | undefined, most: bigint | undefined): Parser {
  return (text) => {
    const value = parseNumber(text, Kind.Integer);
    const number = value && BigInt(text);
    return number !== undefined && number >= (least ?? number) && number <= (most ?? number) ? value : undefined;
  };
}

const SIZES = Object.entries({ Byte: 8n, Short: 16n, Int: 32n, Long: 64n });

export const STRING_TYPES: string[] = ['string', 'normalizedString', 'token', 'language', 'Name', 'NCName', 'NMTOKEN'];

/** By the local name of their XSD datatype. */
export const PARSERS: Map<string, Parser> = new Map([
  ...STRING_TYPES.map((name): [string, Parser] => [name, (): Value => STRING]),
  ['boolean', (text): Value | undefined => text === 'true' || text === '1' ? YES : text === 'false' || text === '0' ? NO : undefined],
  ...Object.entries({ integer: Kind.Integer, decimal: Kind.Decimal, float: Kind.Float, double: Kind.Double })
    .map(([name, kind]): [string, Parser] => [name, (text): Value | undefined => parseNumber(text, kind)]),
  ...SIZES.map(([name, bits]): [string, Parser] => [name.toLowerCase(), integerIn(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n)]),
  ...SIZES.map(([name, bits]): [string, Parser] => [`unsigned${name}`, integerIn(0n, 2n ** bits - 1n)]),
  ['nonNegativeInteger', integerIn(0n, undefined)],
  ['positiveInteger', integerIn(1n, undefined)],
  ['nonPositiveInteger', integerIn(undefined, 0n)],
  ['negativeInteger', integerIn(undefined, -1n)],
  ...[...DATE_TIME_TYPES].map(([kind, [name]]): [string, Parser] => [name, (text, zone): Value | undefined => parseDateTime(text, kind, zone)]),
  ['dateTimeStamp', (text): Value | undefined => /(?:Z|[+-]\d\d:\d\d)$/u.test(text) ? parseDateTime(text, Kind.DateTime, 0) : undefined],
  ...(['duration', 'yearMonthDuration', 'dayTimeDuration'] as const)
    .map((name): [string, Parser] => [name, (text): Value | undefined => parseDuration(text, name)]),
]);

const BY_DATATYPE = new Map([...PARSERS].map(([name, parser]) => [build.XSD + name, parser]));
/** The built-in types from which a user's may derive, each before its own base. */
const BASES = ['integer', 'decimal', 'float', 'double', 'boolean', 'string', 'dateTime', 'date', 'time', 'dayTimeDuration', 'yearMonthDuration', 'duration']
  .map(name => build.XSD + name);

/**
 * @param implicitZone In minutes.
 * @param derivesFrom Asks the user's type hierarchy, if there is one.
 */
export function createValueOf(implicitZone: number, derivesFrom: ((datatype: string, base: string) => boolean) | undefined): ValueOf {
  function parse(term: RDF.Term): Value {
    if (term.termType !== 'Literal') {
      return term.termType === 'BlankNode' ? BLANK_NODE : term.termType === 'Quad' ? TRIPLE : IRI;
    }
    if (term.language) {
      return LANG_STRING;
    }
    const datatype = term.datatype.value;
    const parser = BY_DATATYPE.get(datatype) ?? (derivesFrom && BY_DATATYPE.get(BASES.find(base => derivesFrom(datatype, base)) ?? ''));
    return parser?.(term.value, implicitZone) ?? OPAQUE;
  }
  return rowTerm => (rowTerm.parsed ??= parse(rowTerm.term)) as Value;
}
