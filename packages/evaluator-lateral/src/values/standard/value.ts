import { build } from '@comunica-lateral/algebra-lateral/internal';
import BigNumber from 'bignumber.js';
import { RowTerm } from '../../rows/row-term';

/** With settings of its own, which nobody else's use of the library can change. */
export const Decimal: typeof BigNumber = BigNumber.clone({
  EXPONENTIAL_AT: 1e9, ROUNDING_MODE: BigNumber.ROUND_DOWN, MODULO_MODE: BigNumber.ROUND_FLOOR,
});
export type Decimal = BigNumber;

/** The numeric kinds are in the order of their promotion. */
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

/** The parts of a date or time. Those that its type lacks have the values of 1972-12-01T00:00:00. */
export interface DateTimeParts {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  /** With its whole fraction. */
  second: string;
  /** In minutes. */
  zone: number | undefined;
}

/** What a term stands for. */
export class Value {
  /** Of a date or time. */
  public moment: DateTimeParts | undefined = undefined;
  /** Of a duration. */
  public months = 0;
  private known: Decimal | undefined = undefined;

  /**
   * @param number The nearest double: of a number or boolean, or the seconds of a moment or duration. Rounding keeps order,
   *   so where two of these differ, the exact values differ in the same way.
   * @param digits The exact value, or the way to it. Nothing if `number` is exact.
   */
  public constructor(public readonly kind: Kind, public readonly number = 0, private readonly digits?: string | (() => Decimal)) {}

  public get isExact(): boolean {
    return this.digits === undefined;
  }

  public get exact(): Decimal {
    return this.known ??= typeof this.digits === 'function' ? this.digits() : new Decimal(this.digits ?? String(this.number));
  }
}

export function isNumeric({ kind }: Value): boolean {
  return kind <= Kind.Double;
}

export function isDateOrTime({ kind }: Value): boolean {
  return kind >= Kind.DateTime && kind <= Kind.Day;
}

export function isText({ kind }: Value): boolean {
  return kind === Kind.String || kind === Kind.LangString;
}

export function compareExactly(a: Value, b: Value): number {
  if (a.number !== b.number) {
    return a.number < b.number ? -1 : 1;
  }
  return a === b || (a.isExact && b.isExact) ? 0 : a.exact.comparedTo(b.exact)!;
}

const datatypes = new Map<string, ReturnType<typeof build.DF.namedNode>>();

/** A literal of an XSD type, with its value if that is at hand. */
export function typedTerm(text: string, type: string, value?: Value): RowTerm {
  const datatype = datatypes.get(type) ?? datatypes.set(type, build.DF.namedNode(build.XSD + type)).get(type)!;
  const rowTerm = new RowTerm(build.DF.literal(text, datatype));
  rowTerm.parsed = value;
  return rowTerm;
}
