const { DataFactory: { blankNode, literal, namedNode } } = require('n3');
const { SPREADSHEET_CSV, STANDARD_CSV } = require('../src/csv');

test('standard CSV has the values as they are', () => {
  expect(STANDARD_CSV.row([namedNode('urn:a'), blankNode('b'), undefined, literal('=1+1'), literal('x, "y"\n', 'en')]))
    .toBe('urn:a,_:b,,=1+1,"x, ""y""\n"\r\n');
});

test.each([
  ['=1+1', '\'=1+1'], ['+A1', '\'+A1'], ['-1+1', '\'-1+1'], ['@SUM(A1)', '\'@SUM(A1)'], [' =1', '\' =1'], ['＝1', '\'＝1'],
  ['\t=1', '"\'\t\'=1"'], ['a;=1', '"a;\'=1"'], ['=F("a",1)', '"\'=F(""a"",1)"'],
  ['-1.5e3', '-1.5e3'], ['+7', '+7'], ['a=b', 'a=b'],
])('for a spreadsheet, %j is written as %j', (value, field) => {
  expect(SPREADSHEET_CSV.row([literal(value)])).toBe(`${field}\r\n`);
});

test('the file for a spreadsheet says that it is in UTF-8', () => {
  expect(SPREADSHEET_CSV.head(['a', 'b'])).toBe('\uFEFFa,b\r\n');
});
