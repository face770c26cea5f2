const { evaluate, typed } = require('../../support/semantics');

test.each([
  ['xsd:integer(" 012 ")', '12'],
  ['xsd:integer(-2.9)', '-2'],
  ['xsd:integer(true)', '1'],
  ['xsd:decimal("0.1"^^xsd:float)', typed('0.1', 'decimal')],
  ['xsd:double("150")', typed('1.5E2', 'double')],
  ['xsd:float(16777217)', typed('1.6777216E7', 'float')],
  ['xsd:boolean("1")', 'true'],
  ['xsd:boolean(0.0)', 'false'],
  ['xsd:boolean("NaN"^^xsd:double)', 'false'],
])('a cast to a number or boolean gives the canonical form: %s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['xsd:date("2024-02-29T10:30:00Z"^^xsd:dateTime)', typed('2024-02-29Z', 'date')],
  ['xsd:time("2024-02-29T10:30:00Z"^^xsd:dateTime)', typed('10:30:00Z', 'time')],
  ['xsd:gYear("2024-02-29"^^xsd:date)', typed('2024', 'gYear')],
  ['xsd:dateTime("2024-02-29"^^xsd:date)', typed('2024-02-29T00:00:00', 'dateTime')],
  ['xsd:dateTime("2024-02-29T24:00:00")', typed('2024-03-01T00:00:00', 'dateTime')],
  ['xsd:dayTimeDuration("P1YT36H"^^xsd:duration)', typed('P1DT12H', 'dayTimeDuration')],
  ['xsd:yearMonthDuration("P1D"^^xsd:duration)', typed('P0M', 'yearMonthDuration')],
])('a cast to a date, time or duration keeps the components of that type: %s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['xsd:string(01.50)', '"1.5"'],
  ['xsd:string(1e3)', '"1000"'],
  ['xsd:string(1e6)', '"1.0E6"'],
  ['xsd:string("-0"^^xsd:double)', '"-0"'],
  ['xsd:string("1"^^xsd:boolean)', '"true"'],
  ['xsd:string("PT90M"^^xsd:duration)', '"PT1H30M"'],
  ['xsd:string("10:00:00.50+00:00"^^xsd:time)', '"10:00:00.5Z"'],
  ['xsd:string(:a)', '"http://example.org/a"'],
])('a cast to a string prints the value, not the lexical form: %s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  'xsd:integer("1.5")',
  'xsd:integer("INF"^^xsd:double)',
  'xsd:integer(:a)',
  'xsd:integer(1, 2)',
  'xsd:boolean("yes")',
  'xsd:date("2023-02-29")',
  'xsd:time("2024-02-29"^^xsd:date)',
  'xsd:string(BNODE())',
])('%s is an error', (expression) => {
  expect(evaluate(expression)).toBeUndefined();
});
