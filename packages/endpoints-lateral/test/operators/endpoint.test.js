const { wait } = require('@comunica-lateral/evaluator-lateral/lib/rows/pausable');
const { ACTIVE_GRAPH_NAME } = require('@comunica-lateral/evaluator-lateral/lib/rows/row');
const { EX } = require('../../../../test/support/rows');
const { algebraOf, sse } = require('../../../evaluator-lateral/test/support/algebra');
const { columnOf, lateral, pushdown, rowsOf, termOf, values, valuesOf } = require('../../../evaluator-lateral/test/support/operators');
const { EndpointError, HttpError } = require('../../src/protocol/errors');
const { ENDPOINT_PUSHDOWNS } = require('../../src/pushdowns');

const SERVER_BUG = new EndpointError('failed', { cause: new HttpError(500, 'java.lang.NullPointerException') });
const FORBIDDEN = new EndpointError('failed', { cause: new HttpError(403, 'Forbidden') });

function pushed(group, changes) {
  return pushdown('endpoint', algebraOf(group), { correlated: ['s'], ...changes });
}

/**
 * Options for `rowsOf` with a fake endpoint, which answers every request with `results` and then throws `error`.
 * The fake planner answers with a plan that binds `?n` to the mode in which it was asked.
 */
function setUp({ results = [{ '?n': termOf('1') }], error, refusesService = false } = {}) {
  const requests = [];
  function* answer(operation, details) {
    requests.push({ query: sse(operation), ...details });
    yield* wait(Promise.resolve());
    yield* results;
    if (error) {
      throw error;
    }
  }
  const refused = new Set();
  const endpoint = {
    stream: (operation, _template, wanted) => answer(operation, { wanted }),
    selectInBatch: (_template, key, operation) => answer(operation, { key, isBatched: true }),
    serviceRefusals: { refused, testForRefusal: async target => refusesService && refused.add(target) },
  };
  const plan = jest.fn(async (_operation, _scope, _catalog, mode) => values({ n: `"${mode}"` }));
  return { requests, options: { source: { endpoint }, queryTime: termOf('"now"'), plan, pushdowns: ENDPOINT_PUSHDOWNS } };
}

test('the injected row is written into the request, and merged with the results that are compatible with it', async () => {
  const { requests, options } = setUp({ results: [{ '?n': termOf('1') }, { '?n': termOf('2'), '?s': termOf(':b') }] });
  expect(await rowsOf(pushed('?s :n ?n'), { ...options, injected: { s: ':a', x: '0' } })).toEqual([{ s: ':a', n: '1', x: '0' }]);
  expect(requests).toEqual([{ query: '(bgp (triple :a :n ?n))' }]);
});

test('the rows of a right side go into batches, with equal keys where they may share an answer', async () => {
  const { requests, options } = setUp();
  const left = values({ s: ':a', x: '1' }, { s: ':b', x: '2' }, { s: ':a', x: '3' });
  await rowsOf(lateral(left, pushed('?s :n ?n', { scope: { repeated: true }, key: { variables: ['s'] } })), options);
  expect(requests.map(({ isBatched, key }) => [isBatched, key === requests[0].key])).toEqual([[true, true], [true, false], [true, true]]);
});

test.each([
  ['?s :n ?n', 5],
  ['SELECT (COUNT(*) AS ?n) { ?s :p ?o }', 5],
  ['SELECT (SAMPLE(?o) AS ?n) { ?s :p ?o }', undefined],
  ['SELECT ?s { ?s :p ?o } LIMIT 9', undefined],
])('for %s, the endpoint is told to expect %s reads, as it may be asked again only if it has no choice of rows', async (group, wanted) => {
  const { requests, options } = setUp();
  await rowsOf(pushed(group, { key: { variables: [] }, wanted: 5 }), options);
  expect(requests[0].wanted).toBe(wanted);
});

test('the active graph is sent as a GRAPH clause', async () => {
  const { requests, options } = setUp();
  await rowsOf(pushed('?s :n ?n'), { ...options, injected: { [ACTIVE_GRAPH_NAME]: ':g' } });
  expect(requests[0].query).toBe('(graph :g (bgp (triple ?s :n ?n)))');
});

test('the sides of a MINUS get a variable in common if any variable is injected', async () => {
  const { requests, options } = setUp();
  const plan = pushed(':a :n ?n MINUS { :b :n ?m }', { correlated: [] });
  await rowsOf(plan, options);
  await rowsOf(plan, { ...options, injected: { x: '0' } });
  // Each side binds the common variable with an `extend`.
  expect(requests.map(({ query }) => query.match(/\(extend /gu)?.length ?? 0)).toEqual([0, 2]);
});

test.each([
  ['a blank node', '?s :n ?n', { s: '_:b' }],
  ['a blank node as the active graph', '?s :n ?n', { [ACTIVE_GRAPH_NAME]: '_:b' }],
  ['no start for a path of length zero', '?s :p* ?n', {}],
])('a row with %s is not sent, but evaluated pattern by pattern', async (_, group, injected) => {
  const { requests, options } = setUp();
  expect(await columnOf('n', pushed(group), { ...options, injected })).toEqual(['"patterns"']);
  expect(requests).toEqual([]);
});

test('a function of the server binds nothing for an argument that cannot be sent', async () => {
  const { options } = setUp();
  expect(await rowsOf(pushed('BIND(:f(?s) AS ?n)', { flags: { isFunctionCall: true } }), { ...options, injected: { s: '_:b' } }))
    .toEqual([{ s: '[]' }]);
});

test('after a bug of the server, all rows are evaluated pattern by pattern, with one new plan', async () => {
  const { requests, options } = setUp({ results: [], error: SERVER_BUG });
  expect(await columnOf('n', lateral(valuesOf('s', [':a', ':b']), pushed('?s :n ?n')), options)).toEqual(['"patterns"', '"patterns"']);
  expect(requests).toHaveLength(1);
  expect(options.plan).toHaveBeenCalledTimes(1);
});

test('if the endpoint refuses to call a SERVICE, the operation is planned again and not sent again', async () => {
  const { requests, options } = setUp({ results: [], error: FORBIDDEN, refusesService: true });
  const plan = lateral(valuesOf('s', [':a', ':b']), pushed('?s :p ?o SERVICE :other { ?o :n ?n }'));
  expect(await columnOf('n', plan, options)).toEqual(['"subtree"', '"subtree"']);
  expect(requests).toHaveLength(1);
  expect([...options.source.endpoint.serviceRefusals.refused]).toEqual([`${EX}other`]);
});

test.each([
  ['is no bug of the server', { results: [], error: FORBIDDEN }],
  ['comes after a result', { error: SERVER_BUG }],
  ['is not the endpoint\'s', { results: [], error: new Error('failed', { cause: SERVER_BUG.cause }) }],
])('an error that %s fails the query', async (_, endpoint) => {
  await expect(rowsOf(pushed('?s :n ?n'), setUp(endpoint).options)).rejects.toBe(endpoint.error);
});
