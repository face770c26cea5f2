const { pushDownFilters } = require('../../../src/planner/rewrite/push-down-filters');
const { algebraOf, expressionOf, sse } = require('../../support/algebra');
const { ROOT_SCOPE, scopeWith } = require('../../support/planner');

const pushed = (group, scope = ROOT_SCOPE) => sse(pushDownFilters(algebraOf(group), scope));

test('a condition on the left side alone moves below the LATERAL', () => {
  const before = algebraOf('?s :age ?a LATERAL { ?s :name ?n } FILTER(?a > 17 && ?n != "")');
  expect(sse(before)).toBe('(filter (&& (> ?a 17) (!= ?n "")) (lateral (bgp (triple ?s :age ?a)) (bgp (triple ?s :name ?n))))');
  expect(sse(pushDownFilters(before, ROOT_SCOPE)))
    .toBe('(filter (!= ?n "") (lateral (filter (> ?a 17) (bgp (triple ?s :age ?a))) (bgp (triple ?s :name ?n))))');
});

test('a condition moves through BIND, MINUS and OPTIONAL', () => {
  expect(pushed('?s :age ?a OPTIONAL { ?s :p ?x } MINUS { ?s :q ?y } BIND(1 AS ?b) FILTER(?a > 17)')).toBe(
    '(extend ((?b 1)) (minus (leftjoin (filter (> ?a 17) (bgp (triple ?s :age ?a))) (bgp (triple ?s :p ?x))) (bgp (triple ?s :q ?y))))');
});

test.each([
  ['reads a variable that the left side may leave unbound', '?s :p ?o OPTIONAL { ?s :q ?x } LATERAL { ?s :r ?x } FILTER(?x > 1)'],
  ['reads the variable of a BIND', '?s :p ?o BIND(?o + 1 AS ?x) FILTER(?x > 1)'],
  ['is volatile', '?s :p ?o LATERAL { ?s :q ?x } FILTER(RAND() < ?o)'],
  ['has EXISTS', '?s :p ?o LATERAL { ?s :q ?x } FILTER EXISTS { ?s :r ?o }'],
  ['stands above a UNION', '{ ?s :p ?o } UNION { ?s :q ?o } FILTER(?o > 1)'],
])('a condition stays if it %s', (_, group) => {
  expect(pushed(group)).toBe(sse(algebraOf(group)));
});

test('in a right side, a condition may also read what every left row binds', () => {
  expect(pushed('?s :min ?m LATERAL { ?x :age ?a OPTIONAL { ?x :p ?y } FILTER(?a > ?m) }'))
    .toBe('(lateral (bgp (triple ?s :min ?m)) (leftjoin (filter (> ?a ?m) (bgp (triple ?x :age ?a))) (bgp (triple ?x :p ?y))))');
});

test('an injected variable counts in a sub-select only if the sub-select projects it', () => {
  const where = algebraOf('?x :age ?a OPTIONAL { ?x :min ?m } FILTER(?a > ?m)');
  const pushedIn = variable =>
    pushDownFilters({ type: 'project', variables: [expressionOf(variable).term], input: where }, scopeWith(['m']));
  expect(sse(pushedIn('?m').input)).toBe('(leftjoin (filter (> ?a ?m) (bgp (triple ?x :age ?a))) (bgp (triple ?x :min ?m)))');
  expect(sse(pushedIn('?x').input)).toBe(sse(where));
});
