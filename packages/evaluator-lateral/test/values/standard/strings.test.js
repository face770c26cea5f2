const { evaluate } = require('../../support/semantics');

test.each([
  ['STRLEN("a😀b")', '3'],
  ['SUBSTR("a😀bc", 2, 2)', '"😀b"'],
  ['SUBSTR("abc", 2)', '"bc"'],
  ['SUBSTR("abc", 0, 2)', '"a"'],
  ['ENCODE_FOR_URI("a é!~")', '"a%20%C3%A9%21~"'],
])('a string is a sequence of code points, counted from 1: %s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['UCASE("ab"@en)', '"AB"@en'],
  ['LCASE("AB"@en)', '"ab"@en'],
  ['STR("ab"@en)', '"ab"'],
  ['STR(:a)', '"http://example.org/a"'],
  ['CONCAT("a"@en, "b"@en)', '"ab"@en'],
  ['CONCAT("a"@en, "b")', '"ab"'],
  ['CONCAT()', '""'],
  ['STRBEFORE("abc"@en, "c")', '"ab"@en'],
  ['STRBEFORE("abc"@en, "")', '""@en'],
  ['STRBEFORE("abc"@en, "z")', '""'],
  ['STRAFTER("abc"@en, "a"@en)', '"bc"@en'],
])('the language of a result follows its arguments: %s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['LANGMATCHES("en-GB", "EN")', 'true'],
  ['LANGMATCHES("eng", "en")', 'false'],
  ['LANGMATCHES("fr", "*")', 'true'],
  ['LANGMATCHES("", "*")', 'false'],
  ['REGEX("Alice"@en, "^ali", "i")', 'true'],
  ['REGEX("Alice", "^ali")', 'false'],
])('%s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['REPLACE("abab"@en, "b", "x")', '"axax"@en'],
  ['REPLACE("ab", "(a)(b)", "$2$1$0")', '"baab"'],
  ['REPLACE("ab", "(a)", "$12")', '"a2b"'],
  ['REPLACE("ab", "(a)", "$2")', '"b"'],
  [String.raw`REPLACE("ab", "a", "\\$")`, '"$b"'],
  ['REPLACE("a.b", ".", "$1", "q")', '"a$1b"'],
])('REPLACE follows XPath: %s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  'STR(?blank)',
  'STRLEN(12)',
  'CONCAT("a", 1)',
  'SUBSTR("abc", "1")',
  'STRAFTER("abc"@en, "a"@fr)',
  'STRAFTER("abc", "a"@en)',
  'REGEX(:a, "a")',
  'REGEX("a", "(")',
  'REPLACE("ab", "x*", "y")',
  'REPLACE("ab", "a", "$")',
])('%s is an error', (expression) => {
  expect(evaluate(expression, { blank: '[]' })).toBeUndefined();
});
