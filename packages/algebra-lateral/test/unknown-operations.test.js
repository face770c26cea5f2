const { DF, UNIT } = require('../src/build');
const { isUnknown, mapUnknownVariables, unknownVariables } = require('../src/unknown-operations');
const { iri, patternOf } = require('./support');

const [a, b, c] = ['a', 'b', 'c'].map(name => DF.variable(name));
const upperCase = ({ value }) => DF.variable(value.toUpperCase());

test('an operation of another plugin is unknown', () => {
  expect([{ type: 'search' }, { type: 'lateral' }, UNIT].map(isUnknown)).toEqual([true, false, false]);
});

test('variables are found in members, arrays, plain objects and quads', () => {
  const search = { type: 'search', result: a, options: [{ score: b, limit: 3, language: null }], quad: DF.quad(c, iri('p'), iri('o')) };
  expect(unknownVariables(search)).toEqual([a, b, c]);
});

test('variables are not looked for in operands, metadata or instances of classes', () => {
  const index = new (class Index {
    variable = b;
  })();
  expect(unknownVariables({ type: 'search', input: patternOf('?s :p ?o'), metadata: { a }, index })).toEqual([]);
});

test('renaming copies the operation, and a quad stays a quad', () => {
  const search = { type: 'search', text: 'a', quad: DF.quad(a, iri('p'), b) };
  const renamed = mapUnknownVariables(search, upperCase);
  expect(renamed.text).toBe('a');
  expect(renamed.quad.equals(DF.quad(upperCase(a), iri('p'), upperCase(b)))).toBe(true);
  expect(search.quad.subject).toEqual(DF.variable('a'));
});
