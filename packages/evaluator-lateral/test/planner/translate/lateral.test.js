const {
  contextOn, linesOf, memorySource, planningContext, ROOT_SCOPE, scopeWith, translated, translatedLines,
} = require('../../support/planner');

test('left rows that agree on the correlated variables share the right side through a cache', async () => {
  const plan = await translated('?s :knows ?f LATERAL { ?f :name ?n }');
  expect(linesOf(plan)).toEqual([
    'lateral(once per distinct ?f)',
    '  pattern(?s :knows ?f)',
    '  cache(?f)',
    '    pattern(?f :name ?n)',
  ]);
  expect(plan.right).toMatchObject({ key: { variables: ['f'], hasMinus: false }, output: ['f', 'n'] });
});

test('a right side that is not correlated is evaluated once', async () => {
  expect(await translatedLines('?s :p ?o LATERAL { ?a :q ?b }'))
    .toEqual(['lateral(once, as it is not correlated)', '  pattern(?s :p ?o)', '  cache', '    pattern(?a :q ?b)']);
});

test('a variable that is injected from further out is correlated too', async () => {
  expect((await translated('?s :p ?o LATERAL { ?o :q ?x }', planningContext(), scopeWith(['x', 'y']))).correlated).toEqual(['o', 'x']);
});

test('a volatile right side has no cache', async () => {
  const plan = await translated('?s :p ?o LATERAL { BIND(RAND() AS ?r) }');
  expect(linesOf(plan)[0]).toBe('lateral(once per left row, as it calls a function that gives fresh values)');
  expect(plan.right.type).toBe('bind');
});

test('the general path has no cache', async () => {
  expect(await translatedLines('?s :knows ?f LATERAL { ?f :name ?n }', planningContext({ usesFastPaths: false })))
    .toEqual(['lateral(general: lateralPath is general)', '  pattern(?s :knows ?f)', '  pattern(?f :name ?n)']);
});

describe('a left side of triple patterns whose variables are all correlated', () => {
  const group = '?s a :Person LATERAL { ?s :name ?n }';

  test('never repeats a key, so it has no cache', async () => {
    expect((await translated(group)).right.type).toBe('pattern');
  });

  test.each([
    ['two sources may have the same triple', contextOn([memorySource(), memorySource()]), ROOT_SCOPE],
    ['its source may give a triple twice', contextOn([{ ...memorySource(), mayRepeat: true }]), ROOT_SCOPE],
    ['it is evaluated repeatedly', planningContext(), scopeWith([])],
  ])('has a cache if %s', async (_, context, scope) => {
    expect((await translated(group, context, scope)).right.type).toBe('cache');
  });
});
