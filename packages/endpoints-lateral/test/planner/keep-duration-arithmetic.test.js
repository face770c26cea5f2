const { expressionsOf, flatten } = require('@comunica-lateral/algebra-lateral/internal');
const { contextOn, endpointSource, memorySource, normalized } = require('../../../evaluator-lateral/test/support/planner');
const { isDurationArithmetic, keepDurationArithmetic } = require('../../src/planner/keep-duration-arithmetic');

const XSD = 'http://www.w3.org/2001/XMLSchema#';
const DATATYPES = { n: 'integer', at: 'dateTime', took: 'dayTimeDuration' };

/** The calls that are kept here, at an endpoint whose predicates have the datatypes above. */
async function kept(group, { others = [], subtractsToNumber = false, ...options } = {}) {
  const source = endpointSource();
  source.endpoint.sampleDatatypes = async iris => iris.map(iri => XSD + DATATYPES[iri.split('/').at(-1)]);
  source.endpoint.probes = { test: () => subtractsToNumber };
  const result = await keepDurationArithmetic(normalized(group), contextOn([source, ...others], options));
  return flatten(result).flatMap(expressionsOf).filter(isDurationArithmetic).map(part => part.operator ?? part.aggregator).sort();
}

test.each([
  ['SELECT (SUM(?v * 2) AS ?sum) { ?s :n ?v }', []],
  ['SELECT (SUM(?v) AS ?sum) (MAX(?v) AS ?most) { ?s :took ?v }', ['sum']],
  ['?s :at ?a . ?t :p/:at ?b BIND(?b - ?a AS ?gap) FILTER(?gap / 2 > ?x + 1)', ['-', '/']],
  ['?s :at ?a BIND(YEAR(?a) * 2 AS ?x) FILTER(?a - "PT1H"^^xsd:duration > NOW())', []],
  ['VALUES ?d { "PT1H"^^xsd:duration } ?s :n ?v BIND(?v * ?d AS ?x)', ['*']],
])('%s', async (group, expected) => {
  expect(await kept(group)).toEqual(expected);
});

test('a duration from another source counts too', async () => {
  expect(await kept('?s :local ?d ; :n ?v BIND(?v * ?d AS ?x)', { others: [memorySource(`:a :local "PT1H"^^<${XSD}duration> .`)] })).toEqual(['*']);
});

test('a query without LATERAL may rely on a server to which a difference of dates is a number', async () => {
  const group = '?s :at ?a, ?b BIND((?b - ?a) / 365 AS ?years)';
  expect(await kept(group, { isStandardSparql: true, subtractsToNumber: true })).toEqual([]);
  expect(await kept(group, { isStandardSparql: true })).toEqual(['-', '/']);
  expect(await kept(group, { subtractsToNumber: true })).toEqual(['-', '/']);
});
