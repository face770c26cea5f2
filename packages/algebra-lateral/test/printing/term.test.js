const { DF, XSD } = require('../../src/build');
const { isWritable, printTerm } = require('../../src/printing/term');

const typed = (value, type) => DF.literal(value, DF.namedNode(XSD + type));
const name = DF.namedNode('urn:a');

test.each([
  ['<urn:a>', name],
  ['?x', DF.variable('x')],
  ['12', typed('12', 'integer')],
  [`"-12"^^<${XSD}integer>`, typed('-12', 'integer')],
  ['true', typed('true', 'boolean')],
  [`"1"^^<${XSD}boolean>`, typed('1', 'boolean')],
  [String.raw`"a\"b\n"`, DF.literal('a"b\n')],
  ['"a"@en--rtl', DF.literal('a', { language: 'en', direction: 'rtl' })],
  ['<<( <urn:a> <urn:a> ?x )>>', DF.quad(name, name, DF.variable('x'))],
])('%s is printed as such', (text, term) => {
  expect(isWritable(term)).toBe(true);
  expect(printTerm(term)).toBe(text);
});

test.each([
  ['_:b1', DF.blankNode('b1')], ['_:a-32-b', DF.blankNode('a b')], ['_:_-46-', DF.blankNode('.')], ['_:b1', DF.variable('_:b1')],
])('a blank node gets the legal label %s, which does not name that very term', (text, term) => {
  expect(printTerm(term)).toBe(text);
  expect(isWritable(term)).toBe(false);
});

test.each([
  ['an IRI with a bracket', DF.namedNode('urn:a>b')],
  ['a relative IRI', DF.namedNode('a')],
  ['a malformed datatype', DF.literal('a', DF.namedNode('urn:a b'))],
  ['a malformed language', DF.literal('a', 'e n')],
  ['a malformed variable', DF.variable('a b')],
  ['a triple term with such a part', DF.quad(name, name, DF.namedNode('a'))],
])('%s is refused', (_, term) => {
  expect(isWritable(term)).toBe(false);
  expect(() => printTerm(term)).toThrow('cannot be written in SPARQL');
});
