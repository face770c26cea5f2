const { linesOf, planningContext, scopeWith, translated, translatedLines } = require('../../support/planner');

const ADAPTIVE = 'adaptive-join(each row continues with the operand that has the fewest matches)';
const general = planningContext({ usesFastPaths: false });
const stepTypes = async (...args) => (await translated(...args)).steps.map(({ type }) => type);

test('the empty group is a join without steps', async () => {
  expect(await translated('')).toEqual({ type: 'nested-loop-join', steps: [] });
});

test('a condition is tested as soon as its variables are bound', async () => {
  expect(await translatedLines(':a :age ?x . :b :age ?y FILTER(?x > 17)'))
    .toEqual(['nested-loop-join', '  pattern(:a :age ?x)', '  filter(?x > 17)', '  pattern(:b :age ?y)']);
});

test('a volatile condition is tested last, once for each result', async () => {
  expect(await stepTypes(':a :age ?x . :b :age ?y FILTER(RAND() < ?x)')).toEqual(['pattern', 'pattern', 'filter']);
});

test('a condition waits for a later operand that may still bind its variable', async () => {
  expect(await stepTypes('VALUES ?x { 1 UNDEF } ?s :p ?x FILTER(?x > 0)', general)).toEqual(['values', 'pattern', 'filter']);
});

test('each set of connected patterns in memory is one step', async () => {
  expect(await translatedLines('?a :p ?b . ?x :p ?y . ?b :q ?c')).toEqual([
    'nested-loop-join',
    `  ${ADAPTIVE}`,
    '    pattern(?a :p ?b)',
    '    pattern(?b :q ?c)',
    '  pattern(?x :p ?y)',
  ]);
});

test('an injected variable does not connect patterns', async () => {
  expect(await stepTypes('?s :p ?a . ?s :q ?b', planningContext(), scopeWith(['s']))).toEqual(['pattern', 'pattern']);
});

test('the general path has a fixed order, which follows the bound variables', async () => {
  expect(await translatedLines('?x :name ?n . ?x a :Person . ?s :knows ?x', general, scopeWith(['s'])))
    .toEqual(['nested-loop-join', '  pattern(?s :knows ?x)', '  pattern(?x a :Person)', '  pattern(?x :name ?n)']);
});

describe('an operand with LIMIT, into which rows may not be injected', () => {
  const limited = '{ SELECT ?s ?n { ?s :n ?n } LIMIT 3 }';

  test('goes first', async () => {
    expect(await stepTypes(`?s :p :o ${limited}`)).toEqual(['slice', 'pattern']);
  });

  test('is hash joined if another such operand goes first', async () => {
    expect(await stepTypes(`${limited} ${limited}`)).toEqual(['slice', 'hash-join']);
  });

  test('is hash joined in a right side if it is the same for each left row', async () => {
    expect(await translatedLines(`?left :p ?s ${limited}`, planningContext(), scopeWith(['left']))).toEqual([
      'nested-loop-join',
      '  pattern(?left :p ?s)',
      '  hash-join(evaluated apart, then joined by hash on ?s)',
      '    slice(offset 0, limit 3)',
      '      project(?s ?n)',
      '        pattern(?s :n ?n)',
    ]);
  });
});

test('VALUES with more than eight rows is hash joined', async () => {
  expect((await translated(':a :p ?x VALUES ?x { 1 2 3 4 5 6 7 8 }')).type).toBe('adaptive-join');
  expect(await stepTypes(':a :p ?x VALUES ?x { 1 2 3 4 5 6 7 8 9 }')).toEqual(['pattern', 'hash-join']);
});

test('a SERVICE comes after the operand that binds its target, and gets its rows', async () => {
  const { steps } = await translated('SERVICE ?url { ?s :p ?o } ?site :endpoint ?url');
  expect(steps.map(({ type }) => type)).toEqual(['pattern', 'service']);
  expect(steps[1].scope).toEqual(scopeWith(['url']));
});

describe('with a range join', () => {
  const lines = group => translatedLines(group, planningContext(), scopeWith(['t']));

  test('a condition that is the same for all left rows is tested before the indexing, and the others after the search', async () => {
    expect(await lines('?e :at ?u FILTER(?u < ?t && ?u > 0 && ?u != ?t - 1)')).toEqual([
      'range-join(by binary search ?u < ?t)',
      '  nested-loop-join',
      '    pattern(?e :at ?u)',
      '    filter(?u > 0)',
      '  filter(?u != (?t - 1))',
    ]);
  });

  test('an adaptive join tests the first kind itself', async () => {
    const { input, residual } = await translated('?e :at ?u ; :size ?n FILTER(?u < ?t && ?n > 0)', planningContext(), scopeWith(['t']));
    expect(input.filters.flatMap(({ plan }) => linesOf(plan))).toEqual(['filter(?n > 0)']);
    expect(residual).toBeUndefined();
  });

  test('the last step takes even an EXISTS, so that the index is the root of the join', async () => {
    expect(await lines('?e :at ?u FILTER(?u < ?t && EXISTS { ?e :ok ?t })'))
      .toEqual(['range-join(by binary search ?u < ?t)', '  pattern(?e :at ?u)', '  filter(EXISTS)', '    pattern(?e :ok ?t)']);
  });

  test('an EXISTS that does not read the left row is tested before the indexing', async () => {
    expect(await lines('?e :at ?u FILTER(?u < ?t && EXISTS { ?e :ok true })')).toEqual([
      'range-join(by binary search ?u < ?t)',
      '  nested-loop-join',
      '    pattern(?e :at ?u)',
      '    filter(EXISTS)',
      '      pattern(?e :ok true)',
    ]);
  });
});
