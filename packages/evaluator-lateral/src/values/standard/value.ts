// `Value`, the parsed form of a term, on which the standard semantics compares and computes.
import { build } from '@comunica-lateral/algebra-lateral/internal';
import BigNumber from 'bignumber.js';
import { RowTerm } from '../../rows/row-term';

/** Arbitrary-precision decimals. This is a clone of BigNumber, so that other users of the library cannot change its settings. */
export const Decimal: typeof BigNumber = BigNumber.clone({
  EXPONENTIAL_AT: 1e9, ROUNDING_MODE: BigNumber.ROUND_DOWN, MODULO_MODE: BigNumber.ROUND_FLOOR,
});
export type Decimal = BigNumber;

/** The type of a value. The order matters: code tests ranges of kinds, and numbers are promoted to the later of two numeric kinds. */
export const enum Kind {
  Integer, Decimal, Float, Double,
  Boolean,
  DateTime, Date, YearMonth, Year, Time, MonthDay, Month, Day,
  Duration,
  String, LangString,
  /** A literal that is ill-formed, or whose datatype we do not know. */
  Opaque,
  BlankNode, Iri, Triple,
}

/** The components of a date or time. Those that its type lacks are taken from 1972-12-01T00:00:00, but the month of a gYear is January. */
export interface DateTimeParts {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  /** The seconds as text, such as `07.250`, so that no digit of the fraction is lost. */
  second: string;
  /** The offset from UTC in minutes, or `undefined` if there is no zone. */
  zone: number | undefined;
}

/** The value of a term: `"01"^^xsd:integer` has the kind Integer and the number 1. The text of a string or IRI stays in the term. */
export class Value {
  /** The components, if this is a date or time. */
  public moment: DateTimeParts | undefined = undefined;
  /** The months, if this is a duration. Its seconds are in `number`. */
  public months = 0;
  private cachedExact: Decimal | undefined = undefined;

  /**
   * @param number The nearest double to a number, a boolean (0 or 1), or the seconds of a date, time or duration. Rounding preserves order,
   *   so if two of these differ, the exact values differ in the same direction.
   * @param digits The exact value, or a function that computes it. Omitted if `number` is exact.
   */
  public constructor(public readonly kind: Kind, public readonly number = 0, private readonly digits?: string | (() => Decimal)) {}

  /** Whether `number` is the exact value, so that the slower `exact` is not needed. */
  public get isExact(): boolean {
    return this.digits === undefined;
  }

  public get exact(): Decimal {
    return this.cachedExact ??= typeof this.digits === 'function' ? this.digits() : new Decimal(this.digits ?? String(this.number));
  }
}

export function isNumeric({ kind }: Value): boolean {
  return kind <= Kind.Double;
}

export function isDateOrTime({ kind }: Value): boolean {
  return kind >= Kind.DateTime && kind <= Kind.Day;
}

/** Whether a value is a string, with or without a language. */
export function isText({ kind }: Value): boolean {
  return kind === Kind.String || kind === Kind.LangString;
}

/** Compares two values by `number`, and by their exact values only if that is a tie. Neither may be NaN. */
export function compareExactly(a: Value, b: Value): number {
  if (a.number !== b.number) {
    return a.number < b.number ? -1 : 1;
  }
  return a === b || (a.isExact && b.isExact) ? 0 : a.exact.comparedTo(b.exact)!;
}

const datatypes = new Map<string, ReturnType<typeof build.DF.namedNode>>();

/** Makes a literal of the XSD datatype with the local name `type`. Passing its `value` saves parsing it later. */
export function typedTerm(text: string, type: string, value?: Value): RowTerm {
  const datatype = datatypes.get(type) ?? datatypes.set(type, build.DF.namedNode(build.XSD + type)).get(type)!;
  const rowTerm = new RowTerm(build.DF.literal(text, datatype));
  rowTerm.parsed = value;
  return rowTerm;
}
