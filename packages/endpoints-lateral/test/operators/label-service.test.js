const { algebraOf, sse } = require('../../../evaluator-lateral/test/support/algebra');
const { pushdown, rowsOf, termOf } = require('../../../evaluator-lateral/test/support/operators');
const { ENDPOINT_PUSHDOWNS } = require('../../src/pushdowns');

/** Looks up the label `?l` and description `?d` of an item, at a fake endpoint that answers with `results`. */
async function lookUp(item, injected, results = [{ '?l': termOf('"Ghent"'), '?d': termOf('"a city"') }]) {
  const labelLookup = { type: 'service', name: termOf(':labels'), input: algebraOf(`${item} :label ?l ; :about ?d`), item: termOf(item) };
  const selectInBatch = jest.fn(() => results);
  const source = { endpoint: { selectInBatch } };
  const rows = await rowsOf(pushdown('label-service', labelLookup), { source, injected, pushdowns: ENDPOINT_PUSHDOWNS });
  return { rows, calls: selectInBatch.mock.calls };
}

test('the item is bound in the batch, and the service is called after it', async () => {
  const { rows, calls: [[template, , operation]] } = await lookUp('?s', { s: ':ghent' });
  expect(rows).toEqual([{ s: ':ghent', l: '"Ghent"', d: '"a city"' }]);
  expect(sse(operation)).toMatch(/^\(extend \(\(\?s :ghent\)\)/u);
  expect(template.joinedWith).toMatchObject({ type: 'service', name: termOf(':labels'), silent: false });
});

test('a constant item needs no variable', async () => {
  expect((await lookUp(':ghent', {})).rows).toEqual([{ l: '"Ghent"', d: '"a city"' }]);
});

test('a label that the row has already is kept', async () => {
  expect((await lookUp('?s', { s: ':ghent', l: '"Gent"' })).rows).toEqual([{ s: ':ghent', l: '"Gent"', d: '"a city"' }]);
});

test('a row is kept if the service has no answer for it', async () => {
  expect((await lookUp('?s', { s: ':ghent' }, [])).rows).toEqual([{ s: ':ghent' }]);
});

test.each([
  ['has no item', {}, {}],
  ['has a blank node as its item', { s: '_:b' }, { s: '[]' }],
  ['has all labels', { s: ':a', l: '"l"', d: '"d"' }, { s: ':a', l: '"l"', d: '"d"' }],
])('a row that %s is kept without a request', async (_, injected, row) => {
  expect(await lookUp('?s', injected)).toEqual({ rows: [row], calls: [] });
});
