const { choiceAfter } = require('../../../src/planner/plan/adaptive-join-choice');
const { planningContext, scopeWith, translated } = require('../../support/planner');

const joinOf = (group, scope) => translated(group, planningContext(), scope);

test('an operand with an injected variable comes first, and one that shares no variable with its like is a cross product', async () => {
  const join = await joinOf('?c :r ?d . ?b :q ?c . ?a :p ?b', scopeWith(['a']));
  expect(choiceAfter(join, [])).toEqual({ filters: [], candidates: [2, 0, 1], crossProducts: [0] });
  expect(choiceAfter(join, [2])).toEqual({ filters: [], candidates: [1, 0], crossProducts: [] });
  expect(choiceAfter(join, [2, 1, 0])).toEqual({ filters: [], candidates: [], crossProducts: [] });
});

test('a pattern whose variables are all bound is the only candidate', async () => {
  expect(choiceAfter(await joinOf('?a :p ?b . ?b :q ?c . ?b :r ?a'), [0]).candidates).toEqual([2]);
});

test('a filter is due once, as soon as its variables are bound, and favours the operand that binds them', async () => {
  const join = await joinOf('?a :p ?b . ?b :q ?c FILTER(?c > 1)');
  expect(choiceAfter(join, []).candidates).toEqual([1, 0]);
  expect([[], [1], [1, 0]].map(done => choiceAfter(join, done).filters)).toEqual([[], [0], []]);
  expect([[], [0], [0, 1]].map(done => choiceAfter(join, done).filters)).toEqual([[], [], [0]]);
});

test('an equality lookup is offered until its variable is bound, and need not be taken', async () => {
  // The operands are the lookup of ?c, and then the two patterns.
  const join = await joinOf('?a :p ?b . ?b :q ?c FILTER(?c = :x)');
  expect([[], [1], [2], [2, 1]].map(done => choiceAfter(join, done).candidates)).toEqual([[0, 2, 1], [0, 2], [1], []]);
});

test('of a huge join, only 24 operands are candidates', async () => {
  const join = await joinOf(Array.from({ length: 30 }, (_, n) => `?s :p ?o${n} .`).join(' '));
  expect(choiceAfter(join, []).candidates).toHaveLength(24);
});
