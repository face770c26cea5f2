const { removeDisjointMinus } = require('../../../src/planner/rewrite/remove-disjoint-minus');
const { algebraOf, sse } = require('../../support/algebra');

const DISJOINT = '?s :p ?o MINUS { ?x :q ?y }';
const after = (group, ...injected) =>
  sse(removeDisjointMinus(algebraOf(group), { maybeBound: new Set(injected), alwaysBound: new Set(), repeated: false }));

test.each(['%', '?a :r ?s OPTIONAL { % }', '% LATERAL { ?s :r ?a }'])('a MINUS without a shared variable is removed from %s', (group) => {
  expect(after(group.replace('%', DISJOINT))).toBe(sse(algebraOf(group.replace('%', '?s :p ?o'))));
});

test.each([
  '?s :p ?o MINUS { ?x :q ?o }',
  `?a :r ?b LATERAL { ${DISJOINT} }`,
  `?a :r ?b FILTER EXISTS { ${DISJOINT} }`,
  `SERVICE :elsewhere { ${DISJOINT} }`,
])('%s stays', (group) => {
  expect(after(group)).toBe(sse(algebraOf(group)));
});

test('it stays if a row is injected', () => {
  expect(after(DISJOINT, 'a')).toContain('minus');
});
