const { estimateCardinality } = require('../../../src/planner/analysis/cardinality');
const { algebraOf, PREFIXES } = require('../../support/algebra');
const { unknownAround } = require('../../support/planner');

/** A source with 100 triples of :many, 5 of :few, and no others. */
const source = { count: (_, predicate) => ({ many: 100, few: 5 })[predicate.value.slice(PREFIXES[''].length)] ?? 0 };

test.each([
  ['', 1],
  ['?s :many ?o', 100],
  ['?s :many ?o . ?s :few ?x', 5],
  ['{ ?s :many ?o } UNION { ?s :few ?o }', 105],
  ['?s :many ?o VALUES ?s { :a :b }', 2],
  ['?s :few ?o OPTIONAL { ?s :many ?x } FILTER(?o)', 5],
  ['SELECT ?s { ?s :many ?o } LIMIT 7', 7],
  ['SELECT ?s { ?s :few ?o } LIMIT 7', 5],
  ['SELECT (COUNT(*) AS ?n) { ?s :many ?o }', 1],
  ['SELECT ?s { ?s :many ?o } GROUP BY ?s', 100],
  ['?s :few ?o LATERAL { ?s :many ?x . ?x :p+ ?y }', 5],
  ['?s :few ?o LATERAL { SELECT ?s { ?s :many ?x } LIMIT 3 }', 15],
  ['?s :few ?o LATERAL { SELECT ?s { ?s :many ?x } LIMIT 1000 }', 50],
  ['?s :p+ ?o', Infinity],
  ['SERVICE :other { ?s :few ?o }', Infinity],
  ['?s :p+ ?o LATERAL { VALUES ?x { } }', 0],
])('{ %s } has about %d solutions', async (group, size) => {
  expect(await estimateCardinality(algebraOf(group), [source])).toBe(size);
});

test('the counts of the sources add up, and a source without counts makes the estimate infinite', async () => {
  expect(await estimateCardinality(algebraOf('?s :few ?o'), [source, source])).toBe(10);
  expect(await estimateCardinality(algebraOf('?s :few ?o'), [source, {}])).toBe(Infinity);
});

test('an operation of unknown type has no estimate, but is taken to match once for a left row', async () => {
  expect(await estimateCardinality(unknownAround('?s :few ?o'), [source])).toBe(Infinity);
  expect(await estimateCardinality(unknownAround('?s :few ?o'), [source], true)).toBe(1);
});
