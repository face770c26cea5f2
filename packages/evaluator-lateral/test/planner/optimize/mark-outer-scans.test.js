const { markOuterScans } = require('../../../src/planner/optimize/mark-outer-scans');
const { markWaitingNodes } = require('../../../src/planner/optimize/mark-waiting-nodes');
const { pushDownLimits } = require('../../../src/planner/optimize/push-down-limits');
const { contextOn, hostSource, linesOf, planningContext, ROOT_SCOPE, scopeWith, translated } = require('../../support/planner');

const onHost = contextOn([hostSource()]);

/** The nodes that the pass marks. */
async function outerScans(group, context = onHost, scope = ROOT_SCOPE) {
  const before = markWaitingNodes(pushDownLimits(await translated(group, context, scope), context));
  return linesOf(markOuterScans(before, scope)).filter(line => line.includes('outer scan')).map(line => line.match(/\((.*?)[;)]/u)[1]);
}

test('the start of a left side is an outer scan, and a right side is not', async () => {
  const before = markWaitingNodes(await translated('VALUES ?s { :a :b } LATERAL { ?s :name ?n }', onHost));
  expect(linesOf(before)[1]).toBe('  values(?s)');
  expect(linesOf(markOuterScans(before, ROOT_SCOPE))).toEqual([
    'lateral(once per distinct ?s) [waits]',
    '  values(?s) [outer scan]',
    '  cache(?s) [waits]',
    '    host(?s :name ?n; host: a hypermedia source) [waits]',
  ]);
});

test('each branch of a UNION has one, and of a join only the first step', async () => {
  expect(await outerScans('{ :a :p ?x . :b :p ?y } UNION { :c :p ?x BIND(1 AS ?y) }')).toEqual([':a :p ?x', ':c :p ?x']);
});

test('a scan below a LIMIT is none', async () => {
  expect(await outerScans('SELECT ?x { :a :p ?x } LIMIT 1')).toEqual([]);
});

test('a plan in memory has none', async () => {
  expect(await outerScans('?s :p ?o LATERAL { ?o :q ?x }', planningContext())).toEqual([]);
});

test('a plan that is evaluated repeatedly has none', async () => {
  expect(await outerScans('?s :p ?o LATERAL { ?o :q ?x }', onHost, scopeWith(['s']))).toEqual([]);
});
