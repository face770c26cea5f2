const { DataFactory: { blankNode, literal, namedNode } } = require('n3');
const { csvWriter, spreadsheetWriter } = require('../src/csv');

const lineOf = (writerFor, terms) => writerFor(Object.keys(terms)).item(new Map(Object.entries(terms)));

test('standard CSV has the values as they are', () => {
  expect(lineOf(csvWriter, [namedNode('urn:a'), blankNode('b'), undefined, literal('=1+1'), literal('x, "y"\n', 'en')]))
    .toBe('urn:a,_:b,,=1+1,"x, ""y""\n"\r\n');
});

test.each([
  ['=1+1', '\'=1+1'], ['+A1', '\'+A1'], ['-1+1', '\'-1+1'], ['@SUM(A1)', '\'@SUM(A1)'], [' =1', '\' =1'], ['＝1', '\'＝1'],
  ['\t=1', '"\'\t\'=1"'], ['a;=1', '"a;\'=1"'], ['=F("a",1)', '"\'=F(""a"",1)"'],
  ['-1.5e3', '-1.5e3'], ['+7', '+7'], ['a=b', 'a=b'],
])('for a spreadsheet, %j is written as %j', (value, field) => {
  expect(lineOf(spreadsheetWriter, [literal(value)])).toBe(`${field}\r\n`);
});

test('the file for a spreadsheet says that it is in UTF-8', () => {
  expect(spreadsheetWriter(['a', 'b']).head).toBe('\uFEFFa,b\r\n');
});
