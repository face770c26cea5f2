const { MemoryBudget } = require('../../../src/rows/memory-budget');
const { TimeSlice } = require('../../../src/rows/time-slice');
const { filter, join, pattern, rowsOf, upTo, valuesOf } = require('../../support/operators');
const { watchedSource } = require('../../support/sources');

const data = upTo(200).map(n => `:s${n} :k ${n % 2} ; :n ${n} .`).join(' ');

/** Joins 200 rows with an operand on a variable, and gives the rows and how many quads were read for them. */
async function run(variable, terms, operand, options) {
  const source = watchedSource(data);
  const right = { type: 'bind-or-hash-join', input: operand, whole: operand, hashVariables: [variable], output: ['s', 'k', 'n'] };
  const timeSlice = Object.assign(new TimeSlice(), { deadline: Number.POSITIVE_INFINITY });
  return { rows: await rowsOf(join(valuesOf(variable, terms), right), { source, timeSlice, ...options }), read: source.quadsRead };
}

const RARE = join(pattern('?s :k ?k'), pattern('?s :n ?n'), filter('?n < 3'));
const KEYS = upTo(200).map(n => n % 2);
const MATCHES = KEYS.map(k => ({ s: `:s${2 - k}`, k: String(k), n: String(2 - k) }));

test('lookups that read much and give little make way for a table, with the same rows', async () => {
  const { rows, read } = await run('k', KEYS, RARE);
  expect(rows).toEqual(MATCHES);
  expect(read).toBeLessThan(5 * 400);
});

test('lookups that read only their matches never start a table', async () => {
  const { rows, read } = await run('s', upTo(200).map(n => `:s${n}`), join(pattern('?s :k ?k'), pattern('?s :n ?n')));
  expect([rows.length, read]).toEqual([200, 400]);
});

test('without memory for the table, the lookups go on', async () => {
  const { rows, read } = await run('k', KEYS, RARE, { budget: new MemoryBudget(0) });
  expect(rows).toEqual(MATCHES);
  expect(read).toBeGreaterThanOrEqual(200 * 200);
});
