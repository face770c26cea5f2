// The table function `apf:strSplit`.
import { createRegexOf } from '../../values/standard/regex';
import { stringTerm } from '../../values/standard/strings';
import type { TableFunctionBuilder, TableRow } from './table';

/** The stretches of a text between the matches of a pattern. As in Java, the empty ones at the end are dropped. */
function* split(text: string, separator: RegExp): Generator<string> {
  let [start, empty] = [0, 0];
  function* flush(part: string): Generator<string> {
    for (empty++; part && empty > 0; empty--) {
      yield empty === 1 ? part : '';
    }
  }
  for (const { index, 0: match } of text.matchAll(separator)) {
    if (index > 0 || match) {
      yield* flush(text.slice(start, index));
      start = index + match.length;
    }
  }
  yield* start === 0 ? [text] : flush(text.slice(start));
}

/** Gives each part of a literal's text, without the white space around it. With a bound subject, it tests whether that is a part. */
export const strSplit: TableFunctionBuilder = () => {
  const regexOf = createRegexOf(true);
  /** The parts of the last text that a bound subject was looked for in. Many rows may test the same one. */
  let last: { text: string; separator: RegExp; parts: Set<string> } | undefined;
  return function* ([wanted, ...args]): Generator<TableRow> {
    const [text, pattern] = args.map(each => each!.term);
    if (text.termType !== 'Literal' || pattern.termType !== 'Literal') {
      return;
    }
    const separator = regexOf(pattern.value, '');
    if (!separator) {
      throw new Error(`apf:strSplit takes a regular expression, and ${JSON.stringify(pattern.value)} is none. ` +
        'Write two backslashes before a character such as ( or *.');
    }
    if (!wanted) {
      for (const part of split(text.value, separator)) {
        yield { terms: [stringTerm(part.trim())] };
      }
      return;
    }
    if (last?.text !== text.value || last.separator !== separator) {
      last = { text: text.value, separator, parts: new Set([...split(text.value, separator)].map(part => part.trim())) };
    }
    yield* last.parts.has(wanted.term.value) ? [{ terms: [stringTerm(wanted.term.value)] }] : [];
  };
};
