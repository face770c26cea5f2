// The library's functions on strings, IRIs and other terms.
import { NAMESPACES } from '@comunica-lateral/algebra-lateral/internal';
import type { RowTerm } from '../../rows/row-term';
import { FAILED, Failure, type Outcome } from '../outcome';
import { stringTerm, withLanguageOf } from '../standard/strings';
import { isNumeric, isText, Kind } from '../standard/value';
import type { LibraryFunction, Tools } from './function';
import { sprintf } from './sprintf';

const { afn, fn } = NAMESPACES;
const MANY = Number.POSITIVE_INFINITY;

/** The characters with which an XML name without a colon may start, and those with which it may go on. */
const NAME_START = /[A-Z_a-z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u2070-\u218F\u2C00-\u2FEF\u3001-\uFDCF]/u;
const NAME_REST = /[\u0300-\u036F\d.\u00B7\u203F\u2040-]/u;

/** Where the local name of an IRI starts. As in RDF/XML and Jena, that is the longest XML name at its end, outside any `%` escape. */
function localNameStart(iri: string): number {
  let start = iri.length;
  while (start > 1 && (NAME_START.test(iri[start - 1]) || NAME_REST.test(iri[start - 1]))) {
    start--;
  }
  // `mailto:` alone is no IRI, so it keeps a character.
  start += iri[start - 1] === '%' ? 2 : Number(start === 7 && iri.startsWith('mailto:'));
  while (start < iri.length && !NAME_START.test(iri[start])) {
    start++;
  }
  return start;
}

function partOfIri(cut: (iri: string, at: number) => string): LibraryFunction {
  return [1, 1, ([{ term }]): Outcome => term.termType === 'NamedNode' ? stringTerm(cut(term.value, localNameStart(term.value))) : FAILED];
}

/** The code of a function of the STR of each argument. */
function onStr(apply: (texts: string[], tools: Tools) => Outcome): LibraryFunction[2] {
  return (args, tools) => args.every(({ term }) => term.termType === 'Literal' || term.termType === 'NamedNode') ?
    apply(args.map(({ term }) => term.value), tools) :
    FAILED;
}

function normalizeUnicode([text, form = 'NFC']: string[]): Outcome {
  const name = form.trim().toUpperCase();
  return name === '' ? stringTerm(text) : /^NFK?[CD]$/u.test(name) ? stringTerm(text.normalize(name)) : FAILED;
}

/** Like SUBSTR, but the start and the length may be any numbers, and are rounded. */
function substring([text, ...range]: RowTerm[], { valueOf }: Tools): Outcome {
  if (!isText(valueOf(text)) || !range.map(valueOf).every(isNumeric)) {
    return FAILED;
  }
  const [start, length] = range.map(each => Math.round(valueOf(each).number));
  const end = length === undefined ? Number.POSITIVE_INFINITY : start + length;
  return withLanguageOf(text, [...text.term.value].filter((_, at) => at + 1 >= start && at + 1 < end).join(''));
}

/** Java's substring: from a start, counted from 0, up to an end. Both must lie within the text. */
function javaSubstring([text, ...range]: RowTerm[], { valueOf }: Tools): Outcome {
  const characters = [...text.term.value];
  const [start, end = characters.length] = range.map(each => valueOf(each).kind === Kind.Integer ? valueOf(each).number : Number.NaN);
  return isText(valueOf(text)) && start >= 0 && start <= end && end <= characters.length ?
    stringTerm(characters.slice(start, end).join('')) :
    FAILED;
}

export const STRING_FUNCTIONS: Record<string, LibraryFunction> = {
  [`${fn}string-length`]: [1, 1, 'strlen'],
  [`${fn}upper-case`]: [1, 1, 'ucase'],
  [`${fn}lower-case`]: [1, 1, 'lcase'],
  [`${fn}contains`]: [2, 2, 'contains'],
  [`${fn}starts-with`]: [2, 2, 'strstarts'],
  [`${fn}ends-with`]: [2, 2, 'strends'],
  [`${fn}substring-before`]: [2, 2, 'strbefore'],
  [`${fn}substring-after`]: [2, 2, 'strafter'],
  [`${fn}matches`]: [2, 3, 'regex'],
  [`${fn}replace`]: [3, 4, 'replace'],
  [`${fn}encode-for-uri`]: [1, 1, 'encode_for_uri'],
  [`${fn}substring`]: [2, 3, substring],
  [`${fn}concat`]: [0, MANY, onStr(texts => stringTerm(texts.join('')))],
  [`${fn}normalize-space`]: [1, 1, onStr(([text]) => stringTerm(text.split(/[ \t\r\n]+/u).filter(Boolean).join(' ')))],
  [`${fn}normalize-unicode`]: [1, 2, onStr(normalizeUnicode)],
  [`${afn}localname`]: partOfIri((iri, at) => iri.slice(at)),
  [`${afn}namespace`]: partOfIri((iri, at) => iri.slice(0, at)),
  [`${afn}bnode`]: [1, 1, ([{ term }]): Outcome => term.termType === 'BlankNode' ? stringTerm(term.value) : FAILED],
  [`${fn}not`]: [1, 1, '!'],
  [`${fn}boolean`]: [1, 1, (args, { standard }): Outcome => {
    const negated = standard('!')(args);
    return negated instanceof Failure ? negated : standard('!')([negated]);
  }],
  [`${afn}strlen`]: [1, 1, 'strlen'],
  [`${afn}substr`]: [2, 3, javaSubstring],
  [`${afn}substring`]: [2, 3, javaSubstring],
  [`${afn}strjoin`]: [1, MANY, onStr(([separator, ...texts]) => stringTerm(texts.join(separator)))],
  [`${afn}sprintf`]: [1, MANY, sprintf],
  [`${afn}sha1sum`]: [1, 1, onStr(([text], { standard }) => standard('sha1')([stringTerm(text)]))],
};
