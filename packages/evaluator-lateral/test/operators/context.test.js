const { lateral, pattern, rowsOf, upTo, valuesOf } = require('../support/operators');
const { watchedSource } = require('../support/sources');

const data = upTo(20).map(n => `:s${n} :n ${n} .`).join(' ');
const plan = lateral(valuesOf('s', upTo(20).map(n => `:s${n}`)), { ...pattern('?s :n ?n'), waits: true });

test('a stage that waits has one batch more under way than the concurrency allows to be sent', async () => {
  const source = watchedSource(data, { waits: true });
  expect(await rowsOf(plan, { source, settings: { lateralBatchSize: 2, lateralConcurrency: 2 } })).toHaveLength(20);
  expect(source.mostWaiting).toBe(6);
});

test('under a LIMIT, a stage that waits starts with only as many rows as are wanted', async () => {
  const source = watchedSource(data, { waits: true });
  await rowsOf({ type: 'slice', start: 0, length: 1, input: { ...plan, wanted: 1 } }, { source });
  expect(source.lookups).toEqual([':s1 :n ?']);
});
