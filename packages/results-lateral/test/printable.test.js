const { printable, printableLines, printableStart } = require('../src/printable');

test('control and bidirectional characters become escapes, and other text stays', () => {
  expect(printable('a\u001B[0m\u009B\u007F\n\u202E\u2066\u200F\u2028 é 👩‍💻 שלום')).toBe('a\\u001b[0m\\u009b\\u007f\\n\\u202e\\u2066\\u200f\\u2028 é 👩‍💻 שלום');
});

test('lines keep their ends and tabs, but not a lone carriage return, which would overwrite a line', () => {
  expect(printableLines('a\tb\r\nc\nd\re')).toBe('a\tb\r\nc\nd\\re');
});

test('the start of a text is bounded after it is escaped', () => {
  expect([printableStart('abc', 3), printableStart('abcd', 3), printableStart('\u001B\u001B', 8)]).toEqual(['abc', 'abc…', '\\u001b\\u…']);
});
