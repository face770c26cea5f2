const { DataFactory } = require('rdf-data-factory');
const { translate } = require('sparqlalgebrajs');
const { Parser } = require('sparqljs');
const { parse } = require('../src/parse');
const { encode, markerOf } = require('../src/text');

test('each side of the lateral node is what sparqlalgebrajs gives for it', () => {
  const left = '?s <a:p> ?o VALUES ?o { 1 }';
  const right = 'SELECT ?s ?n { ?s <a:n> ?n FILTER(?n > 1 && NOT EXISTS { ?n <a:p> 1 }) } ORDER BY ?n LIMIT 1';
  const dataFactory = new DataFactory();
  const stock = query => translate(new Parser({ factory: dataFactory }).parse(query), { dataFactory });
  expect(parse(`ASK { ${left} LATERAL { ${right} } }`, { dataFactory }).input)
    .toEqual({ type: 'lateral', input: [stock(`ASK { ${left} }`).input, stock(right)] });
});

test('a query cannot forge the marker, even with one that it has seen', () => {
  const seen = markerOf(encode('', []).nonce);
  expect(parse(`ASK { LATERAL { } OPTIONAL { SERVICE <${seen}> { } } }`).input)
    .toMatchObject({ type: 'leftjoin', input: [{ type: 'lateral' }, { type: 'service' }] });
});

test('a query without LATERAL is translated as Comunica would', () => {
  const query = 'SELECT * { GRAPH ?g { ?s <a:p>/<a:q> ?o } }';
  expect(parse(query)).toEqual(translate(query, { quads: true, blankToVariable: true }));
});
