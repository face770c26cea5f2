const { translateExpression, translateFilter } = require('../../../src/planner/translate/expression');
const { algebraOf, expressionOf, sse } = require('../../support/algebra');
const { ROOT_SCOPE, scopeWith } = require('../../support/planner');

/** A translator that gives back what it is asked to translate. */
const translator = {
  translate: (operation, scope) => ({ algebra: sse(operation), scope: { ...scope, mayHashOnCopy: undefined } }),
  isInMemory: () => false,
};

test('an expression without EXISTS stays as it is', () => {
  const expression = expressionOf('?a + 1');
  expect(translateExpression(expression, undefined, ROOT_SCOPE, translator)).toEqual({ expression, exists: [] });
});

test('each EXISTS is replaced by a variable, and its pattern is planned for repeated evaluation', () => {
  const before = expressionOf('EXISTS { ?s :p ?o } || NOT EXISTS { ?s :q ?o }');
  const { expression, exists } = translateExpression(before, undefined, ROOT_SCOPE, translator);
  expect(expression.args.map(({ term }) => term.value)).toEqual(['exists 1', 'exists 2']);
  expect(exists).toEqual([
    { variable: 'exists 1', not: false, plan: { algebra: '(bgp (triple ?s :p ?o))', scope: scopeWith([]) } },
    { variable: 'exists 2', not: true, plan: { algebra: '(bgp (triple ?s :q ?o))', scope: scopeWith([]) } },
  ]);
});

test('the pattern of an EXISTS gets the variables of the input that it uses', () => {
  const input = algebraOf('?s :p ?unused OPTIONAL { ?s :q ?x }');
  const filter = translateFilter(expressionOf('EXISTS { ?s :r ?x, ?free }'), input, ROOT_SCOPE, translator);
  expect(filter.type).toBe('filter');
  expect(filter.condition.exists[0].plan.scope).toEqual(scopeWith(['s'], ['x']));
});
