import { build } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { RowTerm } from '../../rows/row-term';
import { FAILED, FALSE, type Outcome, type SparqlFunction, TRUE } from '../outcome';
import { exactNumberTerm } from './numbers';
import type { ValueOf } from './parse';
import { createRegexOf } from './regex';
import { isText, Kind, typedTerm } from './value';

export function stringTerm(text: string): RowTerm {
  return typedTerm(text, 'string');
}

/** A string with the language and direction of another. */
function like({ term }: RowTerm, text: string): RowTerm {
  const { language, direction } = term as RDF.Literal;
  return language ? new RowTerm(build.DF.literal(text, direction ? { language, direction } : language)) : stringTerm(text);
}

function tagOf({ term }: RowTerm): string {
  const { language, direction } = term as RDF.Literal;
  return direction ? `${language}--${direction}` : language;
}

function lengthOf(text: string): number {
  return /[\u{10000}-\u{10FFFF}]/u.test(text) ? [...text].length : text.length;
}

/** XPath's replacement has `$N` for a group, and a backslash before `$` or itself. */
function replacer(replacement: string, groups: number): ((...match: string[]) => string) | undefined {
  if (/[\\$]/u.test(replacement.replaceAll(/\\[\\$]|\$\d/gu, ''))) {
    return undefined;
  }
  return (...match) => replacement.replaceAll(/\\([\\$])|\$(\d+)/gu, (_all, escaped: string | undefined, digits: string) => {
    let length = digits?.length;
    while (length > 1 && Number(digits.slice(0, length)) > groups) {
      length--;
    }
    const group = Number(digits?.slice(0, length));
    return escaped ?? (group <= groups ? match[group] ?? '' : '') + digits.slice(length);
  });
}

/** The string functions that Comunica gets wrong, that would need its evaluator, or that are called too often to convert their terms. */
export function stringFunctions(valueOf: ValueOf): Record<string, SparqlFunction> {
  const areTexts = (rowTerms: RowTerm[]): boolean => rowTerms.every(rowTerm => isText(valueOf(rowTerm)));
  const arePlain = (rowTerms: RowTerm[]): boolean => rowTerms.every(rowTerm => valueOf(rowTerm).kind === Kind.String);
  const [matcherOf, finderOf] = [false, true].map(createRegexOf);

  const around = (cut: (text: string, at: number, length: number) => string): SparqlFunction => ([text, part]) => {
    if (!areTexts([text, part]) || (tagOf(part) && tagOf(part) !== tagOf(text))) {
      return FAILED;
    }
    const at = text.term.value.indexOf(part.term.value);
    return at < 0 ? stringTerm('') : like(text, cut(text.term.value, at, part.term.value.length));
  };

  return {
    str: ([{ term }]) => term.termType === 'Literal' || term.termType === 'NamedNode' ? stringTerm(term.value) : FAILED,
    strlen: ([text]) => isText(valueOf(text)) ? exactNumberTerm(lengthOf(text.term.value), Kind.Integer) : FAILED,
    ucase: ([text]) => isText(valueOf(text)) ? like(text, text.term.value.toUpperCase()) : FAILED,
    lcase: ([text]) => isText(valueOf(text)) ? like(text, text.term.value.toLowerCase()) : FAILED,
    strbefore: around((text, at) => text.slice(0, at)),
    strafter: around((text, at, length) => text.slice(at + length)),
    concat(args): Outcome {
      const text = args.reduce((all, { term }) => all + term.value, '');
      return !areTexts(args) ? FAILED : args.length > 0 && args.every(rowTerm => tagOf(rowTerm) === tagOf(args[0])) ?
        like(args[0], text) : stringTerm(text);
    },
    substr([text, ...range]): Outcome {
      if (!areTexts([text]) || !range.every(rowTerm => valueOf(rowTerm).kind === Kind.Integer)) {
        return FAILED;
      }
      const [start, length = Number.POSITIVE_INFINITY] = range.map(rowTerm => valueOf(rowTerm).number);
      return like(text, [...text.term.value].filter((_, position) => position + 1 >= start && position + 1 < start + length).join(''));
    },
    encode_for_uri([text]): Outcome {
      const bytes = (character: string): string =>
        [...new TextEncoder().encode(character)].map(byte => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');
      return areTexts([text]) ? stringTerm(text.term.value.replaceAll(/[^\w.~-]/gu, bytes)) : FAILED;
    },
    langmatches(args): Outcome {
      const [tag, range] = args.map(({ term }) => term.value.toLowerCase());
      return !arePlain(args) ? FAILED : (range === '*' ? tag !== '' : tag === range || tag.startsWith(`${range}-`)) ? TRUE : FALSE;
    },
    regex([text, ...rest]): Outcome {
      const regex = areTexts([text]) && arePlain(rest) && matcherOf(rest[0].term.value, rest[1]?.term.value ?? '');
      return regex ? regex.test(text.term.value) ? TRUE : FALSE : FAILED;
    },
    replace([text, ...rest]): Outcome {
      const [pattern, replacement, flags = ''] = rest.map(({ term }) => term.value);
      const regex = areTexts([text]) && arePlain(rest) && finderOf(pattern, flags);
      if (!regex || ''.search(regex) === 0) {
        return FAILED;
      }
      const groups = new RegExp(`${regex.source}|`, 'u').exec('')!.length - 1;
      const replace = flags.includes('q') ? (): string => replacement : replacer(replacement, groups);
      return replace ? like(text, text.term.value.replaceAll(regex, replace)) : FAILED;
    },
  };
}
