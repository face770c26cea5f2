const { XSD } = require('../../../../../test/support/rows');
const { indexOf } = require('./index-of');

const typed = (text, type) => `"${text}"^^<${XSD}${type}>`;

/** Those of `terms`, as values of `?n`, that the index finds for a left row, in their own order. */
async function found(terms, comparisons, left) {
  const search = await indexOf(terms.map(term => term === undefined ? {} : { n: String(term) }), comparisons);
  const positions = search(left).flatMap(({ bucket, start, end }) => bucket.entries.slice(start, end).map(entry => entry.inputPosition));
  return positions.sort((a, b) => a - b).map(position => terms[position]);
}

test.each([
  ['?n < ?t', [1]],
  ['?n <= ?t', [2, 1, 2]],
  ['?n > ?t', [10, 3]],
  ['?n >= ?t', [10, 2, 3, 2]],
])('%s finds %j for ?t = 2', async (bound, expected) => {
  expect(await found([10, 2, 1, 3, 2], { rangeConditions: [bound] }, { t: '2' })).toEqual(expected);
});

test('two inequalities give the range between them, which may be empty', async () => {
  const rangeConditions = ['?n > ?a', '?n <= ?b + 1'];
  expect(await found([1, 2, 3, 4, 5], { rangeConditions }, { a: '1', b: '3' })).toEqual([2, 3, 4]);
  expect(await found([1, 2, 3, 4, 5], { rangeConditions }, { a: '4', b: '1' })).toEqual([]);
});

test('numbers of all types are compared, and terms that cannot be compared are left out', async () => {
  const terms = [1, '1.5', '0.5e0', '9e0', '"a"', ':a', typed('NaN', 'double'), typed('2020-01-01', 'date'), undefined];
  expect(await found(terms, { rangeConditions: ['?n < ?t'] }, { t: '2' })).toEqual([1, '1.5', '0.5e0']);
  expect(await found(terms, { rangeConditions: ['?n < ?t'] }, { t: '"b"' })).toEqual(['"a"']);
});

test.each([{ rangeConditions: ['?n < ?t'] }, { equalities: ['?n = ?t'] }])('%j finds nothing if ?t is unbound', async (comparisons) => {
  expect(await found([1, undefined], comparisons, {})).toEqual([]);
});

test('= finds each spelling of a value, and sameTerm only one', async () => {
  const terms = ['1', '01', '1.0', '1e0', '2', '"1"', 'true'];
  expect(await found(terms, { equalities: ['?n = ?t'] }, { t: '1' })).toEqual(['1', '01', '1.0', '1e0']);
  expect(await found(terms, { equalities: ['sameTerm(?n, ?t)'] }, { t: '1' })).toEqual(['1']);
});

test('a decimal equals the float that it rounds to, on either side', async () => {
  const float = typed('0.1', 'float');
  expect(await found([float, '0.2'], { equalities: ['?n = ?t'] }, { t: '0.1' })).toEqual([float]);
  expect(await found(['0.1', '0.2'], { equalities: ['?n = ?t'] }, { t: float })).toEqual(['0.1']);
});

test('IN finds a solution once, even if two of its terms equal it', async () => {
  expect(await found([1, 2, 3], { equalities: ['?n IN (?a, ?b, 3)'] }, { a: '1', b: '1.0' })).toEqual([1, 3]);
});

test('equalities pick the bucket in which an inequality is searched', async () => {
  const solutions = [[':a', 1, 5], [':b', 1, 1], [':a', 2, 1], [':a', 1, 2]].map(([k, m, n]) => ({ k, m: String(m), n: String(n) }));
  const search = await indexOf(solutions, { equalities: ['?k = ?x', '?m = ?y'], rangeConditions: ['?n < ?t'] });
  const [{ bucket, start, end }, ...others] = search({ x: ':a', y: '1', t: '3' });
  expect(bucket.entries.map(entry => entry.inputPosition)).toEqual([3, 0]);
  expect([start, end, others]).toEqual([0, 1, []]);
});
