const { substitute } = require('../src/substitute');
const { iri, patternOf, rowOf, sse } = require('./support');

test.each([
  ['a pattern gets the value, also inside a triple term', '?s :p <<( ?s :q ?o )>>', ':a :p <<( :a :q ?o )>>'],
  ['BOUND of the variable becomes true', 'FILTER(BOUND(?s) && BOUND(?o) && ?s)', 'FILTER(true && BOUND(?o) && :a)'],
  ['the operands of an operation stay', 'GRAPH ?s { ?s :p ?o }', 'GRAPH :a { ?s :p ?o }'],
  ['the pattern of an EXISTS stays', 'FILTER EXISTS { ?s :p ?o }', 'FILTER EXISTS { ?s :p ?o }'],
  ['an assigned variable stays', 'BIND(?s AS ?s)', 'BIND(:a AS ?s)'],
])('with ?s bound to :a, %s', (_, before, after) => {
  expect(sse(substitute(patternOf(before), rowOf({ s: iri('a') })))).toBe(sse(patternOf(after)));
});
