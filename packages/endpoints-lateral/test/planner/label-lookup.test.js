const { algebraOf, expressionOf } = require('../../../evaluator-lateral/test/support/algebra');
const { isLabelLookup, labelVariablesOf } = require('../../src/planner/label-lookup');

const service = algebraOf('SERVICE SILENT <http://wikiba.se/ontology#label> { ?s :label ?l ; :description ?d }');
const lookup = { ...service, item: expressionOf('?s').term };

test('a SERVICE is a label lookup only once it has an item', () => {
  expect([service, lookup].map(isLabelLookup)).toEqual([false, true]);
});

test('a lookup binds its texts, but not its item', () => {
  expect(labelVariablesOf(lookup)).toEqual(['l', 'd']);
});
