// Writes rows as CSV: in the W3C's format for results, or in a form that is safe to open in a spreadsheet.
import type * as RDF from '@rdfjs/types';
import type { Solution, Writer } from './writer';

/** Without this mark at the start of a file, Excel reads UTF-8 in a legacy encoding. */
const BYTE_ORDER_MARK = '\uFEFF';
/** The start of a cell that a spreadsheet may run. Some take the full-width signs too, and some skip blanks before a sign. */
const FORMULA = /^(?:[\t\r\n]|[\s\p{Cc}\p{Cf}]*[=+\-@＝＋－＠])/u;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/iu;

function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** Inside a triple term, a literal is in quotes. */
function textOf(term: RDF.Term | undefined, isNested = false): string {
  switch (term?.termType) {
    case 'BlankNode':
      return `_:${term.value}`;
    case 'Quad':
      return `<<( ${[term.subject, term.predicate, term.object].map(part => textOf(part, true)).join(' ')} )>>`;
    default:
      return isNested && term?.termType === 'Literal' ? quoted(term.value) : term?.value ?? '';
  }
}

function lineOf(fields: string[], needsQuotes: RegExp): string {
  return `${fields.map(text => needsQuotes.test(text) ? quoted(text) : text).join(',')}\r\n`;
}

/** Puts an apostrophe before a formula, also before one after a semicolon, tab or line end, at which a spreadsheet may split the field. */
function asText(field: string): string {
  const guarded = FORMULA.test(field) && !NUMBER.test(field) ? `'${field}` : field;
  return guarded.replaceAll(/([;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/gu, '$1\'');
}

export function csvWriter(names: string[]): Writer<Solution> {
  return {
    head: lineOf(names, /[",\r\n]/u),
    item: row => lineOf(names.map(name => textOf(row.get(name))), /[",\r\n]/u),
    tail: () => '',
  };
}

export function spreadsheetWriter(names: string[]): Writer<Solution> {
  return {
    head: BYTE_ORDER_MARK + csvWriter(names).head,
    item: row => lineOf(names.map(name => asText(textOf(row.get(name)))), /[",;\t\r\n]/u),
    tail: () => '',
  };
}
