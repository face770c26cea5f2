const { pushDownFilters } = require('../../../src/planner/rewrite/push-down-filters');
const { algebraOf, sse } = require('../../support/algebra');
const { ROOT_SCOPE } = require('../../support/planner');

test('a condition on the left side alone moves below the LATERAL', () => {
  const before = algebraOf('?s :age ?a LATERAL { ?s :name ?n } FILTER(?a > 17 && ?n != "")');
  expect(sse(before)).toBe('(filter (&& (> ?a 17) (!= ?n "")) (lateral (bgp (triple ?s :age ?a)) (bgp (triple ?s :name ?n))))');
  expect(sse(pushDownFilters(before, ROOT_SCOPE)))
    .toBe('(filter (!= ?n "") (lateral (filter (> ?a 17) (bgp (triple ?s :age ?a))) (bgp (triple ?s :name ?n))))');
});
