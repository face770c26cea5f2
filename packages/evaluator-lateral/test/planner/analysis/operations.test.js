const { predicatesOf } = require('@comunica-lateral/algebra-lateral/internal');
const {
  anywhereIn, endsInOrder, hasLateral, hasMinus, hasService, isVolatile, scopeTest, serviceVariables,
} = require('../../../src/planner/analysis/operations');
const { algebraOf, expressionOf } = require('../../support/algebra');
const { unknownAround } = require('../../support/planner');

test('anywhereIn tests each operation once, however often it is asked', () => {
  const seen = [];
  const hasPath = anywhereIn(({ type }) => seen.push(type) && type === 'path');
  const filter = algebraOf('?s :p ?o FILTER(?o)');
  expect([filter, filter, filter.input].map(hasPath)).toEqual([false, false, false]);
  expect(seen).toEqual(['bgp', 'filter']);
});

test.each([
  ['MINUS { ?s :p ?o }', [true, false, false]],
  ['SERVICE :other { ?s :p ?o }', [false, true, false]],
  ['LATERAL { ?s :p ?o }', [false, false, true]],
])('%s is found even inside an EXISTS', (group, expected) => {
  const operation = algebraOf(`?s :q ?x FILTER EXISTS { ${group} }`);
  expect([hasMinus(operation), hasService(operation), hasLateral(operation)]).toEqual(expected);
});

test('an operation is volatile if it calls a function that gives fresh values, or is of unknown type', () => {
  expect(isVolatile(algebraOf('?s :p ?o OPTIONAL { BIND(STR(UUID()) AS ?id) }'))).toBe(true);
  expect(isVolatile(unknownAround('?s :p ?o'))).toBe(true);
  expect(isVolatile(algebraOf('?s :p ?o BIND(NOW() AS ?now)'))).toBe(false);
});

test.each([
  ['SERVICE ?url { ?s :p ?o }', ['url']],
  ['SERVICE :other { ?s :p ?o }', []],
  ['SELECT ?s { :a :endpoint ?hidden SERVICE ?hidden { ?s :p ?o } }', []],
])('the SERVICE targets that can be injected into %s are %j', (group, names) => {
  expect(serviceVariables(algebraOf(group))).toEqual(names);
});

test('a variable that only a FILTER reads is not in scope', () => {
  expect(['s', 'x'].map(scopeTest(algebraOf('?s :p ?o FILTER(?x)')))).toEqual([true, false]);
});

test.each([
  ['SELECT DISTINCT ?s { ?s :p ?o } ORDER BY ?s', true],
  ['SELECT ?s { ?s :p ?o } ORDER BY ?s LIMIT 1', false],
  ['SELECT ?s { ?s :p ?o }', false],
])('%s ends in a sort: %s', (query, expected) => {
  expect(endsInOrder(algebraOf(query))).toBe(expected);
});

test('a path follows the predicates that it names, and a negated set any predicate', () => {
  expect(predicatesOf(algebraOf('?s (:p/^:q|!:r)* ?o').predicate)).toEqual([expressionOf(':p').term, expressionOf(':q').term, undefined]);
});
