const { evaluate, typed } = require('../../support/semantics');

const decimal = text => typed(text, 'decimal');
const double = text => typed(text, 'double');
const date = text => typed(text, 'date');
const dateTime = text => typed(text, 'dateTime');
const dayTime = text => typed(text, 'dayTimeDuration');
const yearMonth = text => typed(text, 'yearMonthDuration');

test('an operator reads its operands from the row', () => {
  expect(evaluate('1 + ?a', { a: '2' })).toBe('3');
  expect(evaluate('1 + ?a')).toBeUndefined();
});

test.each([
  ['9007199254740992 + 1', '9007199254740993'],
  ['10000000001 * 10000000001', '100000000020000000001'],
  ['0.1 + 0.2', decimal('0.3')],
  ['3 - 1.0', decimal('2.0')],
  ['4 / 2', decimal('2.0')],
  ['2 / 3', decimal('0.666666666666666666')],
  ['1 / 0', undefined],
  ['1 + "1"', undefined],
])('integers and decimals are exact: %s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['1 + 1e1', double('1.1E1')],
  ['"1.5"^^xsd:float * 2', typed('3.0E0', 'float')],
  ['1e0 / 0', double('INF')],
  ['0e0 / 0', double('NaN')],
])('a float or double operand promotes the result: %s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['ABS(-2)', '2'],
  ['-(1.5)', decimal('-1.5')],
  ['CEIL(-1.5)', decimal('-1.0')],
  ['FLOOR(-1.5)', decimal('-2.0')],
  ['ROUND(2.5)', decimal('3.0')],
  ['ROUND(-2.5)', decimal('-2.0')],
  ['ABS("2")', undefined],
])('a function of one number keeps its type: %s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['"2024-01-31"^^xsd:date + "P1M"^^xsd:yearMonthDuration', date('2024-02-29')],
  ['"P1D"^^xsd:dayTimeDuration + "2023-12-31"^^xsd:date', date('2024-01-01')],
  ['"0001-01-01"^^xsd:date - "P1D"^^xsd:dayTimeDuration', date('0000-12-31')],
  ['"23:00:00"^^xsd:time + "PT2H"^^xsd:dayTimeDuration', typed('01:00:00', 'time')],
  ['"2024-03-01T00:00:00Z"^^xsd:dateTime - "2024-02-28T00:00:00+01:00"^^xsd:dateTime', dayTime('P2DT1H')],
  ['"P11M"^^xsd:yearMonthDuration + "P2M"^^xsd:yearMonthDuration', yearMonth('P1Y1M')],
  ['"P1M"^^xsd:duration - "P1D"^^xsd:duration', undefined],
  ['"12:00:00"^^xsd:time + "P1M"^^xsd:yearMonthDuration', undefined],
  ['"2024-01-01"^^xsd:date + "2024-01-01"^^xsd:date', undefined],
])('dates, times and durations add and subtract: %s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['YEAR(?t)', '2011'],
  ['MONTH(?t)', '1'],
  ['DAY(?t)', '10'],
  ['HOURS(?t)', '14'],
  ['MINUTES(?t)', '45'],
  ['SECONDS(?t)', decimal('13.815')],
  ['TIMEZONE(?t)', dayTime('-PT5H')],
  ['TZ(?t)', '"-05:00"'],
  ['TZ(?day)', '""'],
  ['TIMEZONE(?day)', undefined],
  ['HOURS(?day)', undefined],
])('an accessor reads a component in local time: %s is %s', (expression, expected) => {
  expect(evaluate(expression, { t: dateTime('2011-01-10T14:45:13.815-05:00'), day: date('2011-01-10') })).toBe(expected);
});

test.each([
  ['2024-01-01T02:00:00Z', dayTime('-PT5H'), dateTime('2023-12-31T21:00:00-05:00')],
  ['2024-01-01T02:00:00', dayTime('-PT5H'), dateTime('2024-01-01T02:00:00-05:00')],
  ['2024-01-01T02:00:00Z', '""', dateTime('2024-01-01T02:00:00')],
  ['2024-01-01T02:00:00Z', dayTime('PT15H'), undefined],
])('ADJUST moves %s to the zone %s', (moment, zone, expected) => {
  expect(evaluate('ADJUST(?moment, ?zone)', { moment: dateTime(moment), zone })).toBe(expected);
});
