// A rough SPARQL tokenizer, for finding keywords outside strings, IRIs, names and comments.
export interface Token {
  text: string;
  offset: number;
}

const NAME = String.raw`[\w\u00B7-\u{EFFFF}-]`;
const LOCAL = String.raw`(?:${NAME}|[:%]|\\.)`;

// The terminals that can hold the letters of a keyword, and those that are brackets. Any other character is a token of its own.
// In order: comment, long string, string, IRI, variable, language tag, number, prefixed name, word, bracket or other character.
const TOKEN = new RegExp([
  String.raw`#[^\r\n]*`,
  String.raw`"""(?:[^"\\]+|\\.|"(?!""))*(?:"""|\\?$)|'''(?:[^'\\]+|\\.|'(?!''))*(?:'''|\\?$)`,
  String.raw`"(?:[^"\\\r\n]+|\\.)*"?|'(?:[^'\\\r\n]+|\\.)*'?`,
  String.raw`<[^<>"{}|^\x60\\\0- ]*>`,
  String.raw`[?$][\w\u00B7-\u{EFFFF}]+`,
  String.raw`@[a-z]+(?:-[a-z\d]+)*`,
  String.raw`[\d.]*\d(?:e[+-]?\d+)?`,
  String.raw`(?:(?!-)${NAME}(?:(?:${NAME}|\.){0,200}${NAME})?)?:(?:${LOCAL}(?:(?:${LOCAL}|\.)*${LOCAL})?)?`,
  String.raw`[a-z]\w*`,
  String.raw`<<|>>|\{\||\|\}|\S`,
].join('|'), 'gisu');

/** Splits a query well enough to find keywords, variables and brackets. `sparqljs` does not offer its own tokens. */
export function tokenize(text: string): Token[] {
  return [...text.matchAll(TOKEN)].filter(([token]) => !token.startsWith('#')).map(match => ({ text: match[0], offset: match.index }));
}
