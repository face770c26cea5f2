// Writes rows as CSV: in the W3C's format for results, or in a form that is safe to open in a spreadsheet.
import type * as RDF from '@rdfjs/types';
import { spell } from './spelling';

/** Without this mark at the start of a file, Excel reads UTF-8 in a legacy encoding. */
const BYTE_ORDER_MARK = '\uFEFF';
/** The start of a cell that a spreadsheet may run. Some take the full-width signs too, and some skip blanks before a sign. */
const FORMULA = /^(?:[\t\r\n]|[\s\p{Cc}\p{Cf}]*[=+\-@＝＋－＠])/u;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/iu;

export interface CsvDialect {
  head: (names: string[]) => string;
  row: (terms: (RDF.Term | undefined)[]) => string;
}

function textOf(term: RDF.Term | undefined): string {
  return term?.termType === 'Literal' || term?.termType === 'NamedNode' ? term.value : spell(term, {});
}

function lineOf(fields: string[], needsQuotes: RegExp): string {
  return `${fields.map(text => needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text).join(',')}\r\n`;
}

/** Puts an apostrophe before a formula, also before one after a semicolon, tab or line end, at which a spreadsheet may split the field. */
function asText(field: string): string {
  const guarded = FORMULA.test(field) && !NUMBER.test(field) ? `'${field}` : field;
  return guarded.replaceAll(/([;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/gu, '$1\'');
}

export const STANDARD_CSV: CsvDialect = {
  head: names => lineOf(names, /[",\r\n]/u),
  row: terms => lineOf(terms.map(textOf), /[",\r\n]/u),
};

export const SPREADSHEET_CSV: CsvDialect = {
  head: names => BYTE_ORDER_MARK + STANDARD_CSV.head(names),
  row: terms => lineOf(terms.map(term => asText(textOf(term))), /[",;\t\r\n]/u),
};
