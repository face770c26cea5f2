const { MemoryBudget } = require('@comunica-lateral/evaluator-lateral/lib/rows/memory-budget');
const { LookupForecast } = require('@comunica-lateral/evaluator-lateral/lib/sources/lookup-forecast');
const { ArrayIterator } = require('asynciterator');
const { expressionOf, sse } = require('../../../evaluator-lateral/test/support/algebra');
const { explained, lateral, pattern, pushdown, rowsOf, termOf, valuesOf } = require('../../../evaluator-lateral/test/support/operators');
const { normalized } = require('../../../evaluator-lateral/test/support/planner');
const { withGraphs } = require('../../src/host/operator');
const { hostPushdown } = require('../../src/host/pushdown');

const leaf = pushdown('host', { type: 'bgp', patterns: [pattern('?s :n ?n').pattern] });
const SOLUTIONS = [[':a', '1'], [':a', '2'], [':b', '3']].map(([s, n]) => new Map([['s', termOf(s)], ['n', termOf(n)]]));

/** Pushdowns whose host answers `?s :n ?n` with SOLUTIONS, and claims that the whole leaf has `size` rows. */
function withHost({ size = 1e9, prefersBatches = false } = {}) {
  const openBatch = async rows => ({
    stream: new ArrayIterator(SOLUTIONS.filter(each => rows.some(row => [...row].every(([name, term]) => each.get(name).equals(term))))),
    size: async () => ({ rows: size }),
  });
  const host = {
    optimize: async () => ({ open: row => openBatch([row]), openBatch, prefersBatches, openOperands: () => [] }),
    concurrency: 4,
    batchSize: 100,
    budget: new MemoryBudget(256),
    forecast: new LookupForecast(),
    signal: new AbortController().signal,
    checkLookupTerm: () => undefined,
  };
  return [hostPushdown({ hostFor: () => host })];
}

test('a leaf that is evaluated once is streamed, with the injected row', async () => {
  expect(await rowsOf(leaf, { pushdowns: withHost(), injected: { s: ':b', x: '0' } })).toEqual([{ s: ':b', n: '3', x: '0' }]);
});

test.each([
  ['3 looked up', {}],
  ['1 batch', { prefersBatches: true }],
  ['read once, and 3 rows hashed', { size: 3 }],
])('a repeated leaf gives the same rows when the physical plan says "%s"', async (note, host) => {
  const plan = lateral(valuesOf('s', [':b', ':c', ':a']), { ...leaf, scope: { repeated: true }, key: { variables: ['s'] }, waits: true });
  const { rows, nodes } = await explained(plan, { pushdowns: withHost(host) });
  expect(rows).toEqual([{ s: ':b', n: '3' }, { s: ':a', n: '1' }, { s: ':a', n: '2' }]);
  expect(nodes.at(-1).how).toBe(note);
});

test('as the outer scan, it reports the size that Comunica estimates', async () => {
  const forecast = { trackOuterScan: jest.fn(() => () => undefined) };
  await rowsOf({ ...leaf, isOuterScan: true }, { pushdowns: withHost({ size: 42 }), forecast });
  expect(await forecast.trackOuterScan.mock.calls[0][0].total()).toBe(42);
});

test.each([
  ['?s :p ?o', [':g'], [], '(quadpattern (quad :g ?s :p ?o))'],
  ['?s :p ?o', [':g', ':h'], [], '(dataset (:g :h) (bgp (triple ?s :p ?o)))'],
  ['GRAPH ?x { ?s :p ?o }', [':g'], [':h'], '(dataset (:g (named :h)) (quadpattern (quad ?x ?s :p ?o)))'],
])('%s with FROM %j and FROM NAMED %j goes to the host as %s', (group, graphs, named, expected) => {
  const iris = texts => texts.map(text => expressionOf(text).term);
  expect(sse(withGraphs(normalized(group), false, { type: 'from', default: iris(graphs), named: iris(named) }))).toBe(expected);
});

test('in a GRAPH clause, a leaf matches in the active graph, which a variable holds', () => {
  expect(withGraphs(normalized('?s :p ?o'), true, undefined).patterns[0].graph.termType).toBe('Variable');
});
