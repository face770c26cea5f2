const { build: { DF } } = require('@comunica-lateral/algebra-lateral/internal');
const { RowTerm } = require('@comunica-lateral/evaluator-lateral/lib/rows/row-term');
const { Skolemizer } = require('../src/skolemizer');
const { ABSENT, TermDictionary } = require('../src/term-dictionary');

const [a, b] = [DF.namedNode('a'), DF.namedNode('b')];

/** The dictionary of source 0, whose store gives each term its position as its ID. */
function open(...terms) {
  const encode = jest.fn(term => [...terms.keys()].find(id => terms[id].equals(term)));
  const skolemize = (term, source) => term.termType === 'BlankNode' ? DF.blankNode(`bc_${source}_${term.value}`) : term;
  const dictionary = new TermDictionary({ encode, decode: id => terms[id] }, new Skolemizer('0', true, skolemize));
  return { dictionary, encode: encode.mockClear() };
}

test('a row term of the store needs no encoding, and any other is encoded once', () => {
  const { dictionary, encode } = open(a, b);
  const other = new RowTerm(b);
  expect([dictionary.rowTerm(0), other, other].map(rowTerm => dictionary.idOf(rowTerm))).toEqual([0, 1, 1]);
  expect(encode.mock.calls).toEqual([[b]]);
});

test('one row term has its own ID in each store, or is absent', () => {
  const [first, second, third] = [open(a, b), open(b, a), open(b)].map(({ dictionary }) => dictionary);
  const rowTerm = first.rowTerm(0);
  expect([second, third, first, second].map(dictionary => dictionary.idOf(rowTerm))).toEqual([1, ABSENT, 0, 1]);
  expect(third.identify(rowTerm)).toBeUndefined();
});

test('a blank node gets the label of its source, and that of another source is absent', () => {
  const { dictionary } = open(DF.blankNode('x'));
  expect(dictionary.rowTerm(0).term.value).toBe('bc_0_x');
  expect(['bc_0_x', 'bc_1_x'].map(label => dictionary.idOf(new RowTerm(DF.blankNode(label))))).toEqual([0, ABSENT]);
});

test('a skolem IRI looks up its blank node, but is not identified with it', () => {
  const { dictionary } = open(DF.blankNode('x'));
  const [iri, blank] = [DF.namedNode('urn:comunica_skolem:source_0:x'), DF.blankNode('bc_0_x')].map(term => new RowTerm(term));
  expect([dictionary.idOf(iri), dictionary.identify(iri), dictionary.identify(blank)]).toEqual([0, undefined, 0]);
});
