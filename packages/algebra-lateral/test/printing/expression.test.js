const { printExpression, printPath } = require('../../src/printing/expression');
const { compact, expressionOf, patternOf } = require('../support');

const print = expression => compact(printExpression(expression, ({ type }) => `{ ${type} }`));

test.each([
  ['?a + ?b * ?c', '(?a + (?b * ?c))'],
  ['?a - ?b - ?c', '(?a - ?b - ?c)'],
  ['?a - (?b - ?c)', '(?a - (?b - ?c))'],
  ['(?a = ?b) = ?c', '((?a = ?b) = ?c)'],
  ['!?a || -?b', '((!(?a)) || (-(?b)))'],
  ['?a in (1, 2) && ?a not in ()', '((?a IN (1, 2)) && (?a NOT IN ()))'],
  ['strlen(:f(?a, 1))', 'STRLEN(:f(?a, 1))'],
  ['not exists { ?s :p ?o }', 'NOT EXISTS { bgp }'],
])('the expression %s is printed as %s', (text, expected) => {
  expect(print(expressionOf(text))).toBe(expected);
});

test.each(['COUNT(*)', 'SUM(DISTINCT ?x)', 'GROUP_CONCAT(?x; SEPARATOR = ",")'])('the aggregate %s is printed as such', (text) => {
  const group = patternOf(`SELECT (${text} AS ?y) { }`).input.input;
  expect(print(group.aggregates[0])).toBe(text);
});

test('the caller can choose how terms are printed', () => {
  expect(printExpression(expressionOf('<urn:f>(?a)'), String, ({ value }) => value)).toBe('urn:f(a)');
});

test.each([
  [':p/:q|:r', '(:p/:q)|:r'], ['(^:p)+', '(^:p)+'], [':p?/:q*', '(:p?)/(:q*)'], ['!(:p|:q)', '!(:p|:q)'],
])('the path %s is printed as %s', (text, expected) => {
  expect(compact(printPath(patternOf(`?s ${text} ?o`).predicate))).toBe(expected);
});
