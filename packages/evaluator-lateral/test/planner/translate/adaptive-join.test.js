const { linesOf, planningContext, scopeWith, translated } = require('../../support/planner');

const ADAPTIVE = 'adaptive-join(each row continues with the operand that has the fewest matches)';

test('connected patterns become an adaptive join, in which an equality is both a lookup and a filter', async () => {
  const join = await translated('?s :knows ?f . ?f :city ?c FILTER(?c = :rome)');
  expect(linesOf(join)).toEqual([ADAPTIVE, '  equality-lookup(?c from :rome)', '  pattern(?s :knows ?f)', '  pattern(?f :city ?c)']);
  expect(join.filters.map(({ plan, needs }) => [...linesOf(plan), needs])).toEqual([['filter(?c = :rome)', ['c']]]);
});

test.each([
  ['?o IN (1, 2)', 'equality-lookup(?o from 1, 2)', true],
  ['sameTerm(:a, ?o)', 'equality-lookup(?o from :a)', false],
])('one pattern with %s is a join with a lookup', async (condition, line, byValue) => {
  const join = await translated(`?s :p ?o FILTER(${condition})`);
  expect(linesOf(join)).toEqual([ADAPTIVE, `  ${line}`, '  pattern(?s :p ?o)']);
  expect(join.operands[0].plan.byValue).toBe(byValue);
});

test.each([
  ['is no equality', '?o > 1'],
  ['compares an expression', 'STR(?o) = "a"'],
  ['has the variable on both sides', '?o = ?o * ?o'],
  ['tests a variable that the pattern does not bind', '?x = 1'],
])('one pattern is no adaptive join if its condition %s', async (_, condition) => {
  expect((await translated(`?s :p ?o FILTER(${condition})`)).steps.map(({ type }) => type)).toEqual(['pattern', 'filter']);
});

test('the join tells which variables are injected, and a filter does not wait for those', async () => {
  const join = await translated('?s :p ?o . ?o :q ?x FILTER(?x != ?s)', planningContext(), scopeWith(['s', 'unused']));
  expect(join.injected).toEqual(['s']);
  expect(join.filters[0].needs).toEqual(['x']);
});

test('an operand tells which of its variables it always binds', async () => {
  const { operands } = await translated('?s :p ?o { ?o :q ?x } UNION { ?o :r ?y }');
  expect(operands[1]).toMatchObject({ variables: ['o', 'x', 'y'], binds: ['o'] });
});
