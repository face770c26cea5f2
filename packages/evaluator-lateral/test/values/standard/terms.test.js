const { build } = require('@comunica-lateral/algebra-lateral/internal');
const { XSD } = require('../../../../../test/support/rows');
const { RowTerm } = require('../../../src/rows/row-term');
const { FAILED } = require('../../../src/values/outcome');
const { termFunctions } = require('../../../src/values/standard/terms');
const { evaluate, parseRowTerm, semanticsOf } = require('../../support/semantics');

test.each([
  ['sameTerm(1, 1)', 'true'],
  ['sameTerm(1, 1.0)', 'false'],
  ['isNumeric("1"^^xsd:byte)', 'true'],
  ['isNumeric("1200"^^xsd:byte)', 'false'],
  ['isNumeric("1")', 'false'],
  ['LANG("a"@en)', '"en"'],
  ['LANG("a")', '""'],
  ['LANGDIR("a"@ar--rtl)', '"rtl"'],
  ['DATATYPE("ill-formed"^^xsd:integer)', `<${XSD}integer>`],
  ['STRDT("1", xsd:integer)', '1'],
  ['IRI(:a)', ':a'],
  ['sameTerm(BNODE(), BNODE())', 'false'],
  ['sameTerm(BNODE("x"), BNODE("x"))', 'true'],
])('%s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  'LANG(:a)',
  'DATATYPE(:a)',
  'STRDT("1"@en, xsd:integer)',
  'STRDT("1", "integer")',
  'STRDT("a", <http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>)',
  'STRLANG("a", "")',
  'BNODE(1)',
])('%s is an error', (expression) => {
  expect(evaluate(expression)).toBeUndefined();
});

test('IRI fails on an invalid IRI, even though Comunica makes one of any string', () => {
  const comunicaIri = ([{ term }]) => new RowTerm(build.DF.namedNode(term.value));
  const { iri } = termFunctions(semanticsOf().standardValueOf, () => comunicaIri);
  expect(iri([parseRowTerm('"http://example.org/a"')]).term.value).toBe('http://example.org/a');
  expect(iri([parseRowTerm('"http://example.org/a b"')])).toBe(FAILED);
});
