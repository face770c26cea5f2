// The functions on strings in the standard semantics (SPARQL 17.4.3).
import { build } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { RowTerm } from '../../rows/row-term';
import { FAILED, FALSE, type Outcome, type SparqlFunction, TRUE } from '../outcome';
import { integerTerm } from './numbers';
import type { ValueOf } from './parse';
import { createRegexOf } from './regex';
import { isText, Kind, typedTerm } from './value';

export function stringTerm(text: string): RowTerm {
  return typedTerm(text, 'string');
}

/** A literal of `text` with the language and base direction of the given term. */
export function withLanguageOf({ term }: RowTerm, text: string): RowTerm {
  const { language, direction } = term as RDF.Literal;
  return language ? new RowTerm(build.DF.literal(text, direction ? { language, direction } : language)) : stringTerm(text);
}

/** The language of a literal with its base direction, such as `ar--rtl`. It is empty for a plain string. */
function languageOf({ term }: RowTerm): string {
  const { language, direction } = term as RDF.Literal;
  return direction ? `${language}--${direction}` : language;
}

function countCodePoints(text: string): number {
  return /[\u{10000}-\u{10FFFF}]/u.test(text) ? [...text].length : text.length;
}

/**
 * Compiles the replacement text of REPLACE, in which `$N` is a group, and `\$` and `\\` are escapes. Returns `undefined` if the text has
 * any other `$` or backslash.
 * @param groups The number of capturing groups in the pattern.
 */
function createReplacer(replacement: string, groups: number): ((...match: string[]) => string) | undefined {
  if (/[\\$]/u.test(replacement.replaceAll(/\\[\\$]|\$\d/gu, ''))) {
    return undefined;
  }
  return (...match) => replacement.replaceAll(/\\([\\$])|\$(\d+)/gu, (_all, escaped: string | undefined, digits: string) => {
    // With fewer than 12 groups, `$12` is group 1 followed by a 2. A number up to 9 is always that of a group, even if there is none.
    let length = digits?.length;
    while (length > 1 && Number(digits.slice(0, length)) > Math.max(groups, 9)) {
      length--;
    }
    const group = Number(digits?.slice(0, length));
    return escaped ?? (group <= groups ? match[group] ?? '' : '') + digits.slice(length);
  });
}

/**
 * The string functions that we compute ourselves, by lower-case name: those that Comunica gets wrong, that would need its evaluator, or
 * that are called too often to convert their terms to Comunica's values.
 */
export function stringFunctions(valueOf: ValueOf, warn: (message: string) => void): Record<string, SparqlFunction> {
  const areTexts = (rowTerms: RowTerm[]): boolean => rowTerms.every(rowTerm => isText(valueOf(rowTerm)));
  const arePlain = (rowTerms: RowTerm[]): boolean => rowTerms.every(rowTerm => valueOf(rowTerm).kind === Kind.String);
  const [regexOf, globalRegexOf] = [false, true].map(createRegexOf).map(compile => (pattern: string, flags: string): RegExp | undefined => {
    const regex = compile(pattern, flags);
    if (!regex) {
      warn('REGEX or REPLACE has a pattern or flags that XPath does not allow. That is an error, so a FILTER drops the row and a BIND ' +
        'binds nothing. Correct the pattern, and give flags as the last argument, as in REGEX(?name, "ann", "i").');
    }
    return regex;
  });
  const groupCounts = new WeakMap<RegExp, number>();

  /** Whether one text may be looked for in another. It must have no language, or the same as the other. */
  const areCompatible = (text: RowTerm, part: RowTerm): boolean =>
    isText(valueOf(text)) && isText(valueOf(part)) && (!languageOf(part) || languageOf(part) === languageOf(text));

  /** CONTAINS, STRSTARTS or STRENDS. */
  const search = (has: (text: string, part: string) => boolean): SparqlFunction => ([text, part]) =>
    areCompatible(text, part) ? has(text.term.value, part.term.value) ? TRUE : FALSE : FAILED;

  /** STRBEFORE or STRAFTER. */
  const cutAtMatch = (cut: (text: string, at: number, length: number) => string): SparqlFunction => ([text, part]) => {
    if (!areCompatible(text, part)) {
      return FAILED;
    }
    const at = text.term.value.indexOf(part.term.value);
    return at < 0 ? stringTerm('') : withLanguageOf(text, cut(text.term.value, at, part.term.value.length));
  };

  return {
    str: ([{ term }]) => term.termType === 'Literal' || term.termType === 'NamedNode' ? stringTerm(term.value) : FAILED,
    strlen: ([text]) => isText(valueOf(text)) ? integerTerm(countCodePoints(text.term.value)) : FAILED,
    ucase: ([text]) => isText(valueOf(text)) ? withLanguageOf(text, text.term.value.toUpperCase()) : FAILED,
    lcase: ([text]) => isText(valueOf(text)) ? withLanguageOf(text, text.term.value.toLowerCase()) : FAILED,
    contains: search((text, part) => text.includes(part)),
    strstarts: search((text, part) => text.startsWith(part)),
    strends: search((text, part) => text.endsWith(part)),
    strbefore: cutAtMatch((text, at) => text.slice(0, at)),
    strafter: cutAtMatch((text, at, length) => text.slice(at + length)),
    concat(args): Outcome {
      const text = args.reduce((all, { term }) => all + term.value, '');
      if (!areTexts(args)) {
        return FAILED;
      }
      const shareLanguage = args.length > 0 && args.every(rowTerm => languageOf(rowTerm) === languageOf(args[0]));
      return shareLanguage ? withLanguageOf(args[0], text) : stringTerm(text);
    },
    substr([text, ...range]): Outcome {
      if (!areTexts([text]) || !range.every(rowTerm => valueOf(rowTerm).kind === Kind.Integer)) {
        return FAILED;
      }
      const [start, length = Number.POSITIVE_INFINITY] = range.map(rowTerm => valueOf(rowTerm).number);
      const [from, to] = [start - 1, start + length - 1].map(position => Math.max(0, position));
      const { value } = text.term;
      return withLanguageOf(text, countCodePoints(value) === value.length ? value.slice(from, to) : [...value].slice(from, to).join(''));
    },
    encode_for_uri([text]): Outcome {
      const percentEncode = (character: string): string =>
        [...new TextEncoder().encode(character)].map(byte => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');
      return areTexts([text]) ? stringTerm(text.term.value.replaceAll(/[^\w.~-]/gu, percentEncode)) : FAILED;
    },
    langmatches(args): Outcome {
      const [tag, range] = args.map(({ term }) => term.value.toLowerCase());
      if (!arePlain(args)) {
        return FAILED;
      }
      const matches = range === '*' ? tag !== '' : tag === range || tag.startsWith(`${range}-`);
      return matches ? TRUE : FALSE;
    },
    regex([text, ...rest]): Outcome {
      const regex = areTexts([text]) && arePlain(rest) && regexOf(rest[0].term.value, rest[1]?.term.value ?? '');
      return regex ? regex.test(text.term.value) ? TRUE : FALSE : FAILED;
    },
    replace([text, ...rest]): Outcome {
      const [pattern, replacement, flags = ''] = rest.map(({ term }) => term.value);
      const regex = areTexts([text]) && arePlain(rest) && globalRegexOf(pattern, flags);
      if (!regex) {
        return FAILED;
      }
      if (''.search(regex) === 0) {
        warn('REPLACE has a pattern that matches the empty string. SPARQL makes that an error, so the result is unbound. ' +
          'Make the pattern need a character: write + in place of *, as in "\\\\s+$", or use CONCAT to add text.');
        return FAILED;
      }
      // The empty alternative always matches, and a match has an entry for each group.
      const groups = groupCounts.get(regex) ?? groupCounts.set(regex, new RegExp(`${regex.source}|`, 'u').exec('')!.length - 1).get(regex)!;
      const replace = flags.includes('q') ? (): string => replacement : createReplacer(replacement, groups);
      return replace ? withLanguageOf(text, text.term.value.replaceAll(regex, replace)) : FAILED;
    },
  };
}
