// Gets the exact value of a number from a server that rounds it in its results. Virtuoso writes the double 1.2345678 as 1.23457, and the
// duration PT2H as 7200.0. A rounded number sorts wrongly here, and matches nothing when it is sent back.
import { build, type Expression, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';

const { DF, operator, term, XSD } = build;

/** A server rounds all numbers of one kind alike. */
export type NumberKind = 'double' | 'decimal' | 'duration';

const KINDS = new Map<string, NumberKind>([
  [`${XSD}double`, 'double'], [`${XSD}float`, 'double'], [`${XSD}decimal`, 'decimal'],
  [`${XSD}duration`, 'duration'], [`${XSD}dayTimeDuration`, 'duration'], [`${XSD}yearMonthDuration`, 'duration'],
]);
const NUMERAL = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,3}))?$/iu;
/** The remainder of a decimal is moved by this many places, since Virtuoso writes only 15. */
const DECIMAL_SHIFT = 15;
/** A double has up to 17 significant digits, and no server is known to write fewer than 6. */
const [DOUBLE_DIGITS, FEWEST_DIGITS] = [17, 6];

/** The kind of number that a term is written as, if it is one that a server may have rounded. */
export function numberKindOf(value: RDF.Term): NumberKind | undefined {
  const kind = value.termType === 'Literal' ? KINDS.get(value.datatype.value) : undefined;
  return kind && NUMERAL.test(value.value) ? kind : undefined;
}

/** The name of the column that has the digits of another. */
export function digitsColumnOf(column: string): string {
  return `${column}_exact_digits`;
}

/** For a number: its `STR`, a space, and the remainder that this text still lacks. That is "0.3 5.55e-17" for 0.30000000000000004. */
function digitsOf(value: Expression): Expression {
  const text = operator('str', value);
  const remainderAs = (type: string): Expression =>
    operator('-', value, { type: 'expression', subType: 'named', name: DF.namedNode(XSD + type), args: [text] });
  const isDecimal = operator('=', operator('datatype', value), term(DF.namedNode(`${XSD}decimal`)));
  const shifted = operator('*', remainderAs('decimal'), term(build.integer(10 ** DECIMAL_SHIFT)));
  const remainder = operator('if', isDecimal, operator('str', shifted), operator('str', remainderAs('double')));
  return operator('if', operator('isnumeric', value), operator('concat', text, term(DF.literal(' ')), remainder), term(DF.literal('')));
}

/** Adds a column of digits to a SELECT query, for each of these variables that it projects. */
export function withDigitsOf(query: Operation, names: ReadonlySet<string>): Operation {
  function add(operation: Operation, variables: RDF.Variable[] | undefined): Operation {
    const digitsVariable = ({ value }: RDF.Variable): RDF.Variable => DF.variable(digitsColumnOf(value));
    switch (operation.type) {
      case 'from': case 'slice': case 'distinct': case 'reduced': case 'orderby':
        return { ...operation, input: add(operation.input, variables) };
      case 'project': {
        const wanted = operation.variables.filter(({ value }) => names.has(value));
        return { ...operation, variables: [...operation.variables, ...wanted.map(digitsVariable)], input: add(operation.input, wanted) };
      }
      default:
        return variables!.reduce<Operation>((input, variable) =>
          ({ type: 'extend', input, variable: digitsVariable(variable), expression: digitsOf(term(variable)) }), operation);
    }
  }
  return names.size > 0 ? add(query, undefined) : query;
}

/** The sum of a numeral and a shifted remainder, as a decimal without an exponent. */
function decimalSum(numeral: string, remainder: string): string {
  const parts = [numeral, remainder].map((text, position) => {
    const [, sign, whole, fraction, exponent = '0'] = NUMERAL.exec(text)!;
    return { units: BigInt(sign + whole + fraction), places: fraction.length - Number(exponent) + position * DECIMAL_SHIFT };
  });
  const places = Math.max(1, ...parts.map(part => part.places));
  const sum = parts.reduce((total, part) => total + part.units * 10n ** BigInt(places - part.places), 0n);
  const digits = (sum < 0n ? -sum : sum).toString().padStart(places + 1, '0');
  return `${sum < 0n ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places).replace(/(?<=.)0+$/u, '')}`;
}

/** The shortest numeral that gives a float. */
function spellFloat(value: number): string {
  return Array.from({ length: 9 }, (_, digits) => String(Number(value.toPrecision(digits + 1))))
    .find(text => Math.fround(Number(text)) === Math.fround(value))!;
}

/** Virtuoso writes months as an integer, and seconds as a double. It misreads whole seconds that have no point, as in PT30S. */
function spellDuration(amount: number, isMonths: boolean): string {
  const size = Math.abs(amount);
  const parts = (units: [string, number][]): string => units.map(([unit, count]) => count > 0 ? `${count}${unit}` : '').join('');
  const time = size % 60 === 0 ?
    parts([['H', Math.floor(size / 3_600) % 24], ['M', size / 60 % 60]]) :
    `${decimalSum(String(size), '0')}S`;
  const text = isMonths ?
    parts([['Y', Math.floor(size / 12)], ['M', size % 12]]) || '0M' :
    `${size % 60 === 0 ? parts([['D', Math.floor(size / 86_400)]]) : ''}${time && `T${time}`}` || 'T0S';
  return `${amount < 0 ? '-' : ''}P${text}`;
}

/** Whether a text and its remainder have all digits of a double between them. */
function hasAllDigits(text: string, remainder: string): boolean {
  const [, , whole, fraction] = NUMERAL.exec(remainder)!;
  const remainderDigits = Math.max(FEWEST_DIGITS, (whole + fraction).replace(/^0+/u, '').length);
  return Math.abs(Number(remainder)) <= Math.abs(Number(text)) * 10 ** (remainderDigits - DOUBLE_DIGITS);
}

/**
 * The exact lexical form of a number, from what the server wrote for it and its column of digits. It is `undefined` if those do not tell.
 * The server's own spelling is kept wherever it has the right value.
 */
export function exactSpelling(written: RDF.Literal, digits: string | undefined): string | undefined {
  const [text = '', remainder = ''] = digits?.split(' ') ?? [];
  if (!NUMERAL.test(text) || !NUMERAL.test(remainder)) {
    return undefined;
  }
  const kind = numberKindOf(written);
  if (kind === 'decimal') {
    const exact = decimalSum(text, remainder);
    return exact === decimalSum(written.value, '0') ? written.value : exact;
  }
  const value = Number(text) + Number(remainder);
  if (!Number.isFinite(value) || !hasAllDigits(text, remainder)) {
    return undefined;
  }
  if (kind === 'duration') {
    return spellDuration(value, /^-?\d+$/u.test(written.value) && written.datatype.value !== `${XSD}dayTimeDuration`);
  }
  const isFloat = written.datatype.value === `${XSD}float`;
  const isRight = isFloat ? Math.fround(Number(written.value)) === Math.fround(value) : Number(written.value) === value;
  return isRight ? written.value : isFloat ? spellFloat(value) : String(value);
}
