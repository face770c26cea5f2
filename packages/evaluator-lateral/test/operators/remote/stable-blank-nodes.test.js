const { withStableBlankNodes } = require('../../../src/operators/remote/stable-blank-nodes');
const { BlankNodeError, endpointLabel } = require('../../../src/rows/blank-nodes');
const { collect, wait } = require('../../../src/rows/pausable');
const { RowTerm } = require('../../../src/rows/row-term');
const { finish, termOf } = require('../../support/operators');

/** A blank node from a response of an endpoint. */
const blank = (endpoint, response) => `_:${endpointLabel(endpoint, response, 'x')}`;

/** Rows of one term each. An error among the items is thrown. */
function* evaluation(items) {
  yield* wait(Promise.resolve());
  for (const item of items) {
    if (item instanceof Error) {
      throw item;
    }
    yield [new RowTerm(termOf(item))];
  }
}

/** The results of a query whose first evaluation gives `first`, and whose second would give `second`. */
async function run(first, second = []) {
  const [repeated, warnings] = [[], []];
  function evaluateOnSubgraph(endpoint) {
    repeated.push(endpoint);
    return collect(evaluation(second));
  }
  const options = { columns: [0], evaluateOnSubgraph, warn: text => warnings.push(text) };
  const rows = await finish(collect(withStableBlankNodes(evaluation(first), options)));
  return { results: rows.map(([{ term }]) => term.termType === 'BlankNode' ? `_:${term.value}` : term.value), repeated, warnings };
}

test('results with blank nodes from one response of each endpoint pass unchanged', async () => {
  const results = ['1', blank(1, 1), '2', blank(2, 5), blank(1, 1)];
  expect(await run(results)).toEqual({ results, repeated: [], warnings: [] });
});

test('blank nodes from two responses are replaced by a second evaluation, without repeating the rows that were given', async () => {
  expect(await run(['1', blank(7, 1), '2', blank(7, 2)], ['_:b', '2', '1', '_:b']))
    .toEqual({ results: ['1', '_:b', '2', '_:b'], repeated: [7], warnings: [] });
});

test('if that second evaluation fails, the first goes on with a warning', async () => {
  const results = [blank(1, 1), blank(1, 2), blank(1, 3)];
  expect(await run(results, [new Error('too large')]))
    .toEqual({ results, repeated: [1], warnings: ['One blank node of an endpoint may have several labels in these results: too large'] });
});

test('a query that fails on a blank node goes on with a second evaluation, which keeps duplicates', async () => {
  expect(await run(['1', new BlankNodeError(7)], ['2', '1', '1'])).toEqual({ results: ['1', '2', '1'], repeated: [7], warnings: [] });
});

test('if that second evaluation fails, the error tells both causes', async () => {
  await expect(run([new BlankNodeError(1)], [new Error('too large')])).rejects.toThrow(/A blank node from .* failed: too large/u);
});

test('a second evaluation that lacks a row that was given is refused', async () => {
  await expect(run(['1', new BlankNodeError(1)], ['2'])).rejects.toThrow('cannot go on from the results that were given');
});

test.each([
  ['another error', new Error('broken')],
  ['a blank node of an endpoint that Comunica queries', new BlankNodeError(undefined)],
])('%s is not retried', async (_, error) => {
  await expect(run([error], ['1'])).rejects.toBe(error);
});

test('after 10,000 held rows they are released, and later responses go unchecked', async () => {
  const { results, repeated } = await run([...Array(10_000).fill(blank(1, 1)), blank(1, 2)]);
  expect([results.length, repeated]).toEqual([10_001, []]);
});
