const { explained, filter, join, lateral, pattern, rowsOf, valuesOf } = require('../support/operators');

const data = ':a :n 1, 2 . :b :n 3 .';
const plan = lateral(valuesOf('s', [':a', ':b', ':c']), join(pattern('?s :n ?n'), filter('?n > 1')));

test('an explained query counts the calls and rows of each operator, and gives the same rows', async () => {
  const { rows, nodes } = await explained(plan, { data });
  expect(rows).toEqual([{ s: ':a', n: '2' }, { s: ':b', n: '3' }]);
  expect(nodes.map(({ operator, calls, rows }) => `${operator}: ${calls} calls, ${rows} rows`)).toEqual([
    'lateral: 1 calls, 2 rows',
    'values: 1 calls, 3 rows',
    'nested-loop-join: 3 calls, 2 rows',
    'pattern: 3 calls, 3 rows',
    'filter: 3 calls, 2 rows',
  ]);
});

test('nodes are only described if the query is being explained', async () => {
  const describer = { describe: jest.fn(({ type }) => `about ${type}`) };
  await rowsOf(plan, { data, describer });
  expect(describer.describe).not.toHaveBeenCalled();
  expect((await explained(plan, { data, describer })).nodes[0].how).toBe('about lateral');
});
