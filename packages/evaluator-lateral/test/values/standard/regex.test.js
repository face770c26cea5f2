const { createRegexOf } = require('../../../src/values/standard/regex');

const regexOf = createRegexOf(false);

test.each([
  // Pattern, flags, a text that matches, and one that does not.
  ['^\\d$', '', '٣', 'a'],
  ['^\\w+$', '', 'é_1', 'a-b'],
  ['\\s', '', '\t', '\u00A0'],
  ['^\\i\\c*$', '', 'a-1', '1-a'],
  ['\\p{IsGreek}', '', 'α', 'a'],
  ['\\P{IsBasicLatin}', '', 'é', 'e'],
  ['\\p{IsLatin-1Supplement}', '', 'é', 'e'],
  ['[^\\p{IsEmoticons}a]', '', 'b', '😀a'],
  ['\\p{IsHan}', '', '字', 'a'],
  ['[^\\x00-\\x7F]', '', 'é', 'e'],
  ['[\\u0041-\\u{43}\\t]', '', 'B', 'u4D'],
  ['[.\\s-_]', '', '-', 'A'],
  ['[\\w-.]', '', '-', ','],
  ['[\\p{Lu}-z]', '', '-', 'a'],
  ['[-a-]', '', '-', 'b'],
  ['[+-\\-]', '', ',', '.'],
  ['[^a-z-[0-9]]', '', 'A', 'a1'],
  ['^(a)\\10$', '', 'aa0', 'aa'],
  ['a\\-b', '', 'a-b', 'ab'],
  ['[a-z-[aeiou]]', '', 'b', 'e'],
  ['[\\D5]', '', '5', '4'],
  ['[^\\da]', '', 'b', 'a1'],
  ['^.$', '', '😀', '\n'],
  ['^.$', 's', '\n', 'ab'],
  ['^b$', '', 'b', 'a\nb'],
  ['^b$', 'm', 'a\nb\nc', 'a\rb'],
  ['a b', 'x', 'ab', 'a b'],
  ['a[ ]b', 'x', 'a b', 'ab'],
  ['é', 'i', 'É', 'E'],
  ['a.*', 'q', 'a.*', 'abc'],
])('%j with the flags %j matches %j but not %j', (pattern, flags, matching, other) => {
  const regex = regexOf(pattern, flags);
  expect([regex.test(matching), regex.test(other)]).toEqual([true, false]);
});

test.each([['(', ''], ['[a', ''], ['[]', ''], ['a\\', ''], ['[z-a]', ''], ['\\p{IsNowhere}', ''], ['a', 'g']])('%j with the flags %j is invalid', (pattern, flags) => {
  expect(regexOf(pattern, flags)).toBeUndefined();
});

test('a pattern is compiled once for each set of flags', () => {
  expect(regexOf('a', 'i')).toBe(regexOf('a', 'i'));
  expect(regexOf('a', 'i')).not.toBe(regexOf('a', ''));
});
