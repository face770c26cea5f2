// Escapes the characters that could act on a terminal or reorder a line, in any text that is shown to a person.
import type * as RDF from '@rdfjs/types';

const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
const SHORT_ESCAPES: Record<string, string> = { '\b': '\\b', '\f': '\\f', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** A text as one line. Control and bidirectional characters become escapes that JSON, Turtle and SPARQL share, such as `\n` or `\u202e`. */
export function printable(text: string): string {
  return text.replaceAll(UNPRINTABLE, each => SHORT_ESCAPES[each] ?? `\\u${each.codePointAt(0)!.toString(16).padStart(4, '0')}`);
}

/** Like {@link printable}, but keeps tabs and the ends of lines. */
export function printableLines(text: string): string {
  return text.replaceAll(UNPRINTABLE, (each, offset: number) =>
    each === '\n' || each === '\t' || text.startsWith('\r\n', offset) ? each : printable(each));
}

/** A text as one printable line of at most `length` characters and an ellipsis. */
export function printableStart(text: string, length: number): string {
  const line = printable(text.slice(0, length + 1));
  return line.length > length ? `${line.slice(0, length)}…` : line;
}

/** A term whose value is {@link printable}, at any depth of a triple term. */
export function printableTerm<Term extends RDF.Term>(term: Term): Term {
  const value = printable(term.value);
  const parts = term.termType === 'Quad' &&
    { subject: printableTerm(term.subject), predicate: printableTerm(term.predicate), object: printableTerm(term.object) };
  // The copy inherits all else from the term, which may keep its members in getters.
  const changes = Object.entries(parts || { value }).map(([name, each]) => [name, { value: each }]);
  return parts || value !== term.value ? Object.create(term, Object.fromEntries(changes)) as Term : term;
}
