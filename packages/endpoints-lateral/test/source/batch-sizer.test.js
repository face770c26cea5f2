const { BatchSizer } = require('../../src/source/batch-sizer');

/** A sizer with a maximum of 100, at which one batch has worked and the next has failed after a second. */
function halvedSizer() {
  const sizer = new BatchSizer(100);
  sizer.succeeded(100, 100, 10);
  sizer.failed(100, 1_000);
  return sizer;
}

/** How many full batches, each of this duration, it takes until the size changes. */
function successesToGrow(sizer, milliseconds) {
  const { size } = sizer;
  let count = 0;
  for (; sizer.size === size && count < 1_000; count++) {
    sizer.succeeded(size, size, milliseconds);
  }
  return count;
}

test('the size starts at the maximum, and never exceeds it', () => {
  const sizer = new BatchSizer(100);
  expect(sizer.size).toBe(100);
  sizer.succeeded(100, 100, 10);
  expect(sizer.size).toBe(100);
});

test('if the first batch fails, a single pattern is tried before half the batch', () => {
  const sizer = new BatchSizer(100);
  sizer.failed(100, 1_000);
  expect(sizer.size).toBe(1);
  sizer.succeeded(1, 1, 10);
  expect(sizer.size).toBe(50);
});

test('batches that were in flight together halve the size only once', () => {
  const sizer = halvedSizer();
  sizer.failed(100, 1_000);
  expect(sizer.size).toBe(50);
});

test('each halving doubles the number of quick batches that it takes to grow', () => {
  const sizer = halvedSizer();
  expect([successesToGrow(sizer, 10), sizer.size]).toEqual([2, 100]);
  sizer.failed(100, 1_000);
  expect([successesToGrow(sizer, 10), sizer.size]).toEqual([4, 100]);
});

test('batches that take nearly as long as the failed one count a sixteenth as much', () => {
  expect(successesToGrow(halvedSizer(), 900)).toBe(2 * 16);
});

test('under a row limit, the size drops to twice the number of patterns that were answered', () => {
  const sizer = new BatchSizer(100);
  sizer.succeeded(100, 7, 10);
  expect(sizer.size).toBe(14);
});
