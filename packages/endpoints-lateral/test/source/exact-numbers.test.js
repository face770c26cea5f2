const { DataFactory } = require('rdf-data-factory');
const { exactSpelling, numberKindOf } = require('../../src/source/exact-numbers');

const DF = new DataFactory();
const typed = (value, name) => DF.literal(value, DF.namedNode(`http://www.w3.org/2001/XMLSchema#${name}`));

// The first three columns are as Virtuoso 7.2 writes them.
test.each([
  ['double', '1.23457', '1.2345678 0', '1.2345678'],
  ['double', '0.3', '0.3 5.551115123125783e-17', '0.30000000000000004'],
  ['double', '1.23457e+300', '1.234567890123457e+300 -2.974033816955566e+284', '1.2345678901234567e+300'],
  ['double', '1.0', '1 0', '1.0'],
  ['float', '1.23457', '1.234567761421204 -4.440892098500626e-16', '1.2345678'],
  ['decimal', '1.234567890123457', '1.234567890123457 -0.21099', '1.23456789012345678901'],
  ['decimal', '2', '2 0', '2'],
  ['duration', '93600.0', '93600 0', 'P1DT2H'],
  ['duration', '3', '3 0', 'P3M'],
  ['yearMonthDuration', '-14', '-14 0', '-P1Y2M'],
  ['dayTimeDuration', '63.5', '63.5 0', 'PT63.5S'],
  ['dayTimeDuration', '1.23457e+07', '12345678 0', 'PT12345678.0S'],
  ['dayTimeDuration', '0.0', '0 0', 'PT0S'],
])('the %s %s with the digits "%s" is %s', (type, written, digits, exact) => {
  expect(exactSpelling(typed(written, type), digits)).toBe(exact);
});

test.each([undefined, '', '1.23457', '1.23457 -2.1e-06'])('the digits %p do not tell a double', (digits) => {
  expect(exactSpelling(typed('1.23457', 'double'), digits)).toBeUndefined();
});

test.each([['INF', 'double'], ['x', 'decimal'], ['PT1H', 'duration'], ['5', 'integer']])('%s as %s cannot have been rounded', (value, type) => {
  expect(numberKindOf(typed(value, type))).toBeUndefined();
});
