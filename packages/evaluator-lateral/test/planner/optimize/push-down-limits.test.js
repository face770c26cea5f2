const { pushDownLimits } = require('../../../src/planner/optimize/push-down-limits');
const { linesOf, planningContext, translated } = require('../../support/planner');

test('a LIMIT makes the ORDER BY below it a top-k', async () => {
  const before = await translated('SELECT ?n { ?s :n ?n } ORDER BY ?n OFFSET 1 LIMIT 2');
  expect(linesOf(before)).toEqual([
    'slice(offset 1, limit 2)',
    '  project(?n)',
    '    order(?n)',
    '      pattern(?s_1 :n ?n)',
  ]);
  expect(linesOf(pushDownLimits(before, planningContext()))).toEqual([
    'slice(offset 1, limit 2)',
    '  project(?n) [wanted 3]',
    '    order(top 3 by ?n)',
    '      pattern(?s_1 :n ?n)',
  ]);
});
