const { allowsBindJoin } = require('../../../src/planner/analysis/bind-join');
const { algebraOf, expressionOf } = require('../../support/algebra');
const { normalized } = require('../../support/planner');

/** Whether rows that bind ?x may be injected into a group. */
const allows = group => allowsBindJoin(normalized(group), name => name === 'x');

test.each([
  '?x :p ?o . ?o :q+ ?y VALUES ?y { 1 }',
  '{ ?x :p ?o } UNION { ?s :q ?o }',
  '?s :p ?x FILTER(?x > 1)',
  '?s :p ?x BIND(?x + 1 AS ?y)',
  '?s :p ?x OPTIONAL { ?x :q ?o }',
  '?s :p ?o OPTIONAL { ?o :q ?y }',
  'SELECT ?x { ?x :p ?o }',
])('?x may be injected into %s', (group) => {
  expect(allows(group)).toBe(true);
});

test.each([
  '?s :p ?o FILTER(?x > 1)',
  '?s :p ?o BIND(?x AS ?y)',
  '?s :p ?o FILTER EXISTS { ?s :q ?x }',
  '?s :p ?o OPTIONAL { ?s :q ?x }',
  '?s :p ?o OPTIONAL { ?s :q ?y FILTER(?y > ?x) }',
  '?s :p ?o LATERAL { ?s :q ?x }',
  '?x :p ?o MINUS { ?s :q ?y }',
  '?x :p ?o BIND(RAND() AS ?r)',
  'SELECT ?x { ?x :p ?o } LIMIT 1',
  'SELECT ?x (COUNT(*) AS ?n) { ?x :p ?o } GROUP BY ?x',
])('?x may not be injected into %s', (group) => {
  expect(allows(group)).toBe(false);
});

test('?x may not be injected into a sub-select that admits it without projecting it', () => {
  const project = { type: 'project', variables: [], admits: [expressionOf('?x').term], input: algebraOf('?x :p ?o') };
  expect(allowsBindJoin(project, name => name === 'x')).toBe(false);
});
