const { DataFactory } = require('rdf-data-factory');
const { TsvRowReader } = require('../../src/protocol/tsv-rows');

const DF = new DataFactory();
const typed = (value, name) => DF.literal(value, DF.namedNode(`http://www.w3.org/2001/XMLSchema#${name}`));
const a = DF.namedNode('x:a');

function read(pieces) {
  const reader = new TsvRowReader(DF);
  return { rows: pieces.flatMap(piece => reader.add(piece)), isComplete: reader.isComplete() };
}

test.each([
  ['-', typed('-', 'integer')],
  ['e1', typed('e1', 'double')],
  ['<<( <x:a\u3000b> <x:a> "c"^^<x:\u00A0> )>>', DF.quad(DF.namedNode('x:a\u3000b'), a, DF.literal('c', DF.namedNode('x:\u00A0')))],
  ['<x:a\\u0020b>', DF.namedNode('x:a b')],
  ['_:b0', DF.blankNode('b0')],
  ['"\\t\\"\\\\n\\U0001D11E\\\\"', DF.literal('\t"\\n𝄞\\')],
  ['""', DF.literal('')],
  ['"a"@en-gb', DF.literal('a', { language: 'en-gb' })],
  ['"a"@ar--rtl', DF.literal('a', { language: 'ar', direction: 'rtl' })],
  ['"1"^^<http://www.w3.org/2001/XMLSchema#int>', typed('1', 'int')],
  ['+01', typed('+01', 'integer')], ['-.50', typed('-.50', 'decimal')], ['1.0E0', typed('1.0E0', 'double')], ['true', typed('true', 'boolean')],
  ['<<( <x:a> <x:a> <<( <x:a> <x:a> "b )>> c" )>> )>>', DF.quad(a, a, DF.quad(a, a, DF.literal('b )>> c')))],
  ['<< <x:a> <x:a> 1 >>', DF.quad(a, a, typed('1', 'integer'))],
])('reads %s, wherever the text is cut into pieces', (cell, term) => {
  const text = `?x\t?y\r\n${cell}\t\n\t${cell}\n`;
  for (let cut = 0; cut <= text.length; cut++) {
    const { rows, isComplete } = read([text.slice(0, cut), text.slice(cut)]);
    expect([rows.map(Object.keys), isComplete]).toEqual([[['?x'], ['?y']], true]);
    expect(rows.flatMap(Object.values).map(each => each.equals(term))).toEqual([true, true]);
  }
});

test.each(['', '?x', '?x\n12', 'Not found\n'])('%p is not complete', (text) => {
  expect(read([text]).isComplete).toBe(false);
});

test.each(['?x\t?y\n## Query cancelled\n', '?x\n## Query cancelled\n', '?x\n"open\n', '?x\n"a"b\n', '?x\n<< 1 2 3 4 >>\n'])('refuses %p', (text) => {
  expect(() => read([text])).toThrow('its response has');
});
