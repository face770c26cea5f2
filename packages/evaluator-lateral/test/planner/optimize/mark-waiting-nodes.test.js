const { markWaitingNodes } = require('../../../src/planner/optimize/mark-waiting-nodes');
const { contextOn, hostSource, linesOf, translated, translatedLines } = require('../../support/planner');

const marked = async (group, context) => linesOf(markWaitingNodes(await translated(group, context)));

test('a host leaf and the nodes above it wait, but not its siblings', async () => {
  const before = await translated('VALUES ?s { :a :b } LATERAL { ?s :name ?n }', contextOn([hostSource()]));
  expect(linesOf(before).join()).not.toContain('waits');
  expect(linesOf(markWaitingNodes(before))).toEqual([
    'lateral(once per distinct ?s) [waits]',
    '  values(?s)',
    '  cache(?s) [waits]',
    '    host(?s :name ?n; host: a hypermedia source) [waits]',
  ]);
});

test('a path waits if its quads are looked up outside memory', async () => {
  expect(await marked('?s :p+ ?o', contextOn([hostSource()]))).toEqual(['path(?s :p+ ?o; host: a hypermedia source) [waits]']);
});

test('a filter waits if the pattern of its EXISTS does', async () => {
  expect(await marked('?s :p ?o FILTER EXISTS { SERVICE :other { ?s :q ?x } }')).toEqual([
    'nested-loop-join [waits]',
    '  pattern(?s :p ?o)',
    '  filter(EXISTS) [waits]',
    '    service(:other) [waits]',
  ]);
});

test('nothing waits in memory', async () => {
  const group = '?s :p ?o LATERAL { ?o :q+ ?x }';
  expect(await marked(group)).toEqual(await translatedLines(group));
});
