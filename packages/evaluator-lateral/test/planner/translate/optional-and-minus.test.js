const { contextOn, hostSource, linesOf, planningContext, scopeWith, translated, translatedLines } = require('../../support/planner');

describe('OPTIONAL', () => {
  test('injects each left row, and makes its condition a filter of the right side', async () => {
    expect(await translatedLines('?s :p ?o OPTIONAL { ?s :q ?x FILTER(?x > 1) }')).toEqual([
      'optional',
      '  pattern(?s :p ?o)',
      '  bind-or-hash-join(on ?s)',
      ...['injected', 'whole'].flatMap(() => ['    nested-loop-join', '      pattern(?s :q ?x)', '      filter(?x > 1)']),
    ]);
  });

  test('never switches to a hash table in a right side, where a LIMIT could see the order of the matches change', async () => {
    const plan = await translated('?s :p ?o OPTIONAL { ?s :q ?x FILTER(?x > 1) }', planningContext(), scopeWith(['o']));
    expect(plan.right.type).toBe('nested-loop-join');
  });

  test('hash joins a right side that shares only a key which BIND computes', async () => {
    const { right } = await translated('?s :p ?k OPTIONAL { ?t :q ?n BIND(?n + 1 AS ?k) }', contextOn([hostSource()]));
    expect(right).toMatchObject({ type: 'hash-join', hashVariables: ['k'] });
  });

  test('lets an index answer its condition on a leaf of the host too', async () => {
    const plan = await translated('?s :p ?o OPTIONAL { ?s :q ?x FILTER(?x > ?o) }', contextOn([hostSource()]));
    expect(plan.right).toMatchObject({ type: 'range-join', input: { name: 'host', scope: { repeated: true } } });
  });

  test('keeps its condition apart on the general path', async () => {
    const plan = await translated('?s :p ?o OPTIONAL { ?s :q ?x FILTER(?x > ?o) }', contextOn([hostSource()], { usesFastPaths: false }));
    expect(plan.right).toMatchObject({ name: 'host', scope: { repeated: true } });
    expect(linesOf(plan.condition)).toEqual(['filter(?x > ?o)']);
  });

  test('hash joins a right side with LIMIT, which must not see the left row', async () => {
    expect(await translatedLines('?s :p ?o OPTIONAL { SELECT ?s ?n { ?s :n ?n } LIMIT 3 }')).toEqual([
      'optional',
      '  pattern(?s :p ?o)',
      '  hash-join(evaluated apart, then joined by hash on ?s)',
      '    slice(offset 0, limit 3)',
      '      project(?s ?n)',
      '        pattern(?s :n ?n)',
    ]);
  });

  test('after an empty group needs no hash table, unless different injected rows could share one', async () => {
    const rightOf = async injected =>
      (await translated('OPTIONAL { SELECT ?s { ?s :n :o } LIMIT 1 }', planningContext(), scopeWith(injected))).right;
    expect((await rightOf(['s'])).type).toBe('slice');
    expect((await rightOf(['s', 'other'])).type).toBe('hash-join');
  });
});

describe('MINUS', () => {
  test('injects each left row if both sides always bind a common variable', async () => {
    expect(await translatedLines('?s :p ?o MINUS { ?s :q ?x }')).toEqual(['minus', '  pattern(?s :p ?o)', '  pattern(?s :q ?x)']);
  });

  test('checks for a common variable if there may be none', async () => {
    const { right } = await translated('?s :p ?o OPTIONAL { ?s :q ?x } MINUS { ?x :r [] }');
    expect(right).toMatchObject({ type: 'hash-join', hashVariables: ['x'], needsCommonVariable: true });
  });

  test('counts an injected variable as common, even if neither side uses it', async () => {
    const group = '?s :p ?o MINUS { ?a :q ?b }';
    expect(await translatedLines(group)).toContain('  hash-join(evaluated apart, then joined by hash)');
    expect((await translated(group, planningContext(), scopeWith(['injected']))).right.type).toBe('pattern');
  });
});
