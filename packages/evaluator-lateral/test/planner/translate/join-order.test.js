const { withPlacement } = require('../../../src/planner/plan/placement');
const { pickNextOperand } = require('../../../src/planner/translate/join-order');
const { algebraOf } = require('../../support/algebra');

/** The group that is picked first. */
function pick(groups, bound = []) {
  const operands = groups.map(algebraOf);
  return groups[operands.indexOf(pickNextOperand(operands, new Set(bound)))];
}

/** From the cheapest to the dearest, with ?s and ?t bound. */
const RANKED = [
  '?s :p ?t',
  '?s :p+ ?x',
  '?x :p ?s',
  'VALUES ?x { 1 }',
  '{ ?s :p ?x } UNION { ?s :q ?x }',
  '?x a :Person',
  '?x :p ?y',
  'SERVICE ?url { ?s :p ?t }',
];

test.each(RANKED.slice(1).map((dearer, position) => [RANKED[position], dearer]))('%s goes before %s', (cheaper, dearer) => {
  expect(pick([dearer, cheaper], ['s', 't'])).toBe(cheaper);
});

test('a sub-select that starts with a narrow pattern goes before a scan', () => {
  expect(pick(['?x :p ?y', 'SELECT ?x { ?x a :Person }'], [])).toBe('SELECT ?x { ?x a :Person }');
});

test('among equals, the one written first goes first', () => {
  expect(pick(['?a :p ?b', '?c :q ?d'])).toBe('?a :p ?b');
});

test('a filtered BGP is as good as its best pattern', () => {
  expect(pick(['?x :p ?s', '?x :q ?y . ?s :r ?x FILTER(?y)'], ['s'])).toBe('?x :q ?y . ?s :r ?x FILTER(?y)');
});

test('a triple term is known only if all its variables are', () => {
  const groups = ['?x :p ?y', '?x :p <<( ?a :q ?b )>>'];
  expect(pick(groups, ['a'])).toBe(groups[0]);
  expect(pick(groups, ['a', 'b'])).toBe(groups[1]);
});

test('of the patterns that the row does not narrow, the one with the fewest matches goes first', () => {
  const [common, rare] = [['?x a :Person', 1000], ['?x :won ?prize', 3]].map(([group, size]) => withPlacement(algebraOf(group), { size }));
  expect(pickNextOperand([common, rare], new Set())).toBe(rare);
});

test('in a huge join, the search ends early once it has a good operand', () => {
  const scans = Array.from({ length: 40 }, () => algebraOf('?x :p ?y'));
  const [good, best] = [algebraOf('?s :p ?y'), algebraOf('?s :p :o')];
  expect(pickNextOperand([good, ...scans, best], new Set(['s']))).toBe(good);
  expect(pickNextOperand([...scans, best], new Set(['s']))).toBe(best);
});
