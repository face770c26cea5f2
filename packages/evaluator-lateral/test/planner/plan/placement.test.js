const { placementOf, withoutPlacement, withPlacement } = require('../../../src/planner/plan/placement');
const { algebraOf } = require('../../support/algebra');

test('a placement is put on a copy of an operation, and can be taken off again', () => {
  const operation = algebraOf('?s :p ?o');
  const placement = { access: 'host', sources: [0], reason: 'a test' };
  const placed = withPlacement(operation, placement);
  expect(withoutPlacement(placed)).toStrictEqual(operation);
  expect(placementOf(placed)).toBe(placement);
  expect(placementOf(operation)).toBeUndefined();
});
