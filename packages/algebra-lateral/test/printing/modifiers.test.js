const { printExpression } = require('../../src/printing/expression');
const { readClauses } = require('../../src/printing/modifiers');
const { patternOf } = require('../support');

const print = expression => printExpression(expression, String);

test('the modifiers of a SELECT are read, and an AS without grouping stays in the pattern', () => {
  const clauses = readClauses(patternOf('SELECT DISTINCT ?s (1 AS ?n) { ?s :p ?o } ORDER BY ?o OFFSET 1 LIMIT 2'), true);
  expect(clauses).toMatchObject({ distinct: 'DISTINCT', slice: { start: 1, length: 2 }, where: { type: 'extend' } });
  expect(clauses.project.variables.map(({ value }) => value)).toEqual(['s', 'n']);
  expect(clauses.order.map(print)).toEqual(['?o']);
});

test('aggregates go back into SELECT, HAVING and ORDER BY', () => {
  const select = 'SELECT ?s (SUM(?o) + 1 AS ?n) { ?s :p ?o } GROUP BY ?s HAVING (MIN(?o) > 0) ORDER BY MAX(?o) VALUES ?s { :a }';
  const { assignments, having, order, values, where } = readClauses(patternOf(select), true);
  expect([assignments.get('n'), ...having, ...order].map(print)).toEqual(['(SUM(?o) + 1)', '(MIN(?o) > 0)', 'MAX(?o)']);
  expect([...values, where].map(({ type }) => type)).toEqual(['values', 'bgp']);
});

test('below another query form, a projection is a sub-select', () => {
  const select = patternOf('SELECT DISTINCT ?s { ?s :p ?o }');
  expect(readClauses(select, false).where).toBe(select);
});
