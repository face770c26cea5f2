const { requiredInputs } = require('../../../src/planner/analysis/required-inputs');
const { algebraOf, expressionOf, sse } = require('../../support/algebra');
const { unknownAround } = require('../../support/planner');

const [A, B] = ['(bgp (triple ?s :a ?x))', '(bgp (triple ?s :b ?y))'];

test.each([
  ['?s :a ?x LATERAL { ?s :b ?y }', [A, B]],
  ['?s :a ?x FILTER EXISTS { ?s :b ?y }', [A]],
  ['?s :a ?x OPTIONAL { ?s :b ?y }', [A]],
  ['?s :a ?x MINUS { ?s :b ?y }', [A]],
  ['{ ?s :a ?x } UNION { ?s :b ?y }', []],
  ['SERVICE :other { ?s :a ?x }', [A]],
  ['SERVICE SILENT :other { ?s :a ?x }', []],
])('%s requires %j', (group, inputs) => {
  expect(requiredInputs(algebraOf(group)).map(sse)).toEqual(inputs);
});

test('a grouping requires its input only if it has keys', () => {
  const groupBy = (...names) => ({ type: 'group', input: algebraOf('?s :a ?x'), variables: names.map(name => expressionOf(name).term) });
  expect(requiredInputs(groupBy('?s')).map(sse)).toEqual([A]);
  expect(requiredInputs(groupBy())).toEqual([]);
});

test('an operation of unknown type is not known to require anything', () => {
  expect(requiredInputs(unknownAround('?s :a ?x'))).toEqual([]);
});
