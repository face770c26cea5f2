const { algebraOf } = require('../../../evaluator-lateral/test/support/algebra');
const { isBuiltIn, looksBuiltIn } = require('../../src/source/built-in-services');

test.each([
  ['http://wikiba.se/ontology#label', true],
  ['http://www.bigdata.com/rdf/gas#service', true],
  ['https://qlever.cs.uni-freiburg.de/spatialSearch/', true],
  ['urn:example:search', true],
  ['https://qlever.cs.uni-freiburg.de/api/wikidata', false],
  ['http://example.org/sparql', false],
  ['file:///data.ttl', false],
  ['C:/data.ttl', false],
])('whether %s is known to be built in: %s', (target, expected) => {
  expect(isBuiltIn(target)).toBe(expected);
});

const PARAMETER = '<http://www.bigdata.com/rdf#serviceParam> :limit 1';

test.each([
  ['its IRI is known', 'SERVICE <urn:example:search> { ?s ?p ?o }'],
  ['its IRI has a fragment', 'SERVICE <http://example.org/vocabulary#search> { ?s ?p ?o }'],
  ['it has a Blazegraph parameter', `SERVICE :search { ${PARAMETER} }`],
  ['it has a parameter right below its IRI', 'SERVICE <http://example.org/search/> { ?s <http://example.org/search/limit> 1 }'],
])('a SERVICE looks built in if %s', (_, service) => {
  expect(looksBuiltIn(algebraOf(service))).toBe(true);
});

test.each([
  ['it has an ordinary pattern', 'SERVICE :sparql { ?s :p ?o }'],
  ['its IRI is the root of the site that the data is from', 'SERVICE <http://example.org/> { ?s :p ?o }'],
  ['only a nested SERVICE has a parameter', `SERVICE :sparql { SERVICE :search { ${PARAMETER} } }`],
])('a SERVICE does not look built in if %s', (_, service) => {
  expect(looksBuiltIn(algebraOf(service))).toBe(false);
});
