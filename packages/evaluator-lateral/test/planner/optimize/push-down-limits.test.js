const { pushDownLimits } = require('../../../src/planner/optimize/push-down-limits');
const { linesOf, planningContext, translated, translatedLines } = require('../../support/planner');

const pushed = async (group, changes) => linesOf(pushDownLimits(await translated(group), planningContext(changes)));

test('a LIMIT makes the ORDER BY below it a top-k', async () => {
  const before = await translated('SELECT ?s ?n { ?s :n ?n } ORDER BY ?n OFFSET 1 LIMIT 2');
  expect(linesOf(before)).toEqual([
    'slice(offset 1, limit 2)',
    '  project(?s ?n)',
    '    order(?n)',
    '      pattern(?s :n ?n)',
  ]);
  expect(linesOf(pushDownLimits(before, planningContext()))).toEqual([
    'slice(offset 1, limit 2)',
    '  project(?s ?n) [wanted 3]',
    '    order(top 3 by ?n)',
    '      pattern(?s :n ?n)',
  ]);
});

test('there is no top-k below DISTINCT, which may need more rows than it gives', async () => {
  expect(await pushed('SELECT DISTINCT ?s ?n { ?s :n ?n } ORDER BY ?n LIMIT 2')).toContain('      order(?n) [wanted 2]');
});

test('there is no top-k on the general path', async () => {
  expect(await pushed('SELECT ?s ?n { ?s :n ?n } ORDER BY ?n LIMIT 2', { usesFastPaths: false })).toContain('    order(?n) [wanted 2]');
});

test('the hint reaches each branch of a UNION, a left side and the first step of a join, but no later step', async () => {
  expect(await pushed('{ ?s :p ?o OPTIONAL { ?s :q ?x } } UNION { :a :p ?o . :b :p ?x }', { wanted: 1 })).toEqual([
    'union [wanted 1]',
    '  optional [wanted 1]',
    '    pattern(?s :p ?o) [wanted 1]',
    '    pattern(?s :q ?x)',
    '  nested-loop-join [wanted 1]',
    '    pattern(:a :p ?o) [wanted 1]',
    '    pattern(:b :p ?x)',
  ]);
});

test('the hint does not pass a GROUP BY, which reads all rows', async () => {
  expect((await pushed('SELECT ?s { ?s :p :o } GROUP BY ?s LIMIT 2')).slice(2))
    .toEqual(['    group(by ?s) [wanted 2]', '      pattern(?s :p :o)']);
});

test('an OFFSET alone adds to the hint from above, and gives none by itself', async () => {
  const query = 'SELECT ?s { ?s :p :o } ORDER BY ?s OFFSET 5';
  expect(await pushed(query, { wanted: 1 })).toContain('    order(?s) [wanted 6]');
  expect(await pushed(query)).toEqual(await translatedLines(query));
});
