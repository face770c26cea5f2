const { BlankNodeError, endpointLabel } = require('@comunica-lateral/evaluator-lateral/lib/rows/blank-nodes');
const { collect, wait } = require('@comunica-lateral/evaluator-lateral/lib/rows/pausable');
const { RowTerm } = require('@comunica-lateral/evaluator-lateral/lib/rows/row-term');
const { finish, termOf } = require('../../../evaluator-lateral/test/support/operators');
const { withStableBlankNodes } = require('../../src/operators/stable-blank-nodes');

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
  const repeated = [];
  function evaluateOnSubgraph(endpoint) {
    repeated.push(endpoint);
    return collect(evaluation(second));
  }
  const options = { columns: [0], evaluateOnSubgraph, maxHeldRows: 10 };
  const rows = await finish(collect(withStableBlankNodes(evaluation(first), options)));
  return { results: rows.map(([{ term }]) => term.termType === 'BlankNode' ? `_:${term.value}` : term.value), repeated };
}

test('results with blank nodes from one response of each endpoint pass unchanged', async () => {
  const results = ['1', blank(1, 1), '2', blank(2, 5), blank(1, 1)];
  expect(await run(results)).toEqual({ results, repeated: [] });
});

test('blank nodes from two responses are replaced by a second evaluation, without repeating the rows that were given', async () => {
  expect(await run(['1', blank(7, 1), '2', blank(7, 2)], ['_:b', '2', '1', '_:b']))
    .toEqual({ results: ['1', '_:b', '2', '_:b'], repeated: [7] });
});

test('if that second evaluation fails, so does the query, as one node could have several labels', async () => {
  await expect(run([blank(1, 1), blank(1, 2)], [new Error('too large')])).rejects.toThrow(/A blank node from .* failed: too large/u);
});

test('a query that fails on a blank node goes on with a second evaluation, which keeps duplicates', async () => {
  expect(await run(['1', new BlankNodeError(7)], ['2', '1', '1'])).toEqual({ results: ['1', '2', '1'], repeated: [7] });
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

test('once too many rows are held they are released, and a blank node of a later response is an error', async () => {
  const many = Array(15).fill(blank(1, 1));
  expect(await run(many)).toEqual({ results: many, repeated: [] });
  await expect(run([...many, blank(1, 2)], many)).rejects.toThrow(/A blank node from .* A higher lateralMemory/u);
});
