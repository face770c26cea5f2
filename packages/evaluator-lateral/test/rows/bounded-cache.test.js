const { BoundedCache, CACHE_CAPACITY } = require('../../src/rows/bounded-cache');
const { MemoryBudget, ROW_BYTES } = require('../../src/rows/memory-budget');

// Each value is its own weight. One of this weight fills a generation of the cache.
const HALF = CACHE_CAPACITY / 2;
const cacheOf = budget => new BoundedCache(weight => weight, budget);
const budgetOfRows = rows => new MemoryBudget(rows * ROW_BYTES / 2 ** 20);

test('a full cache drops its oldest entries', () => {
  const cache = cacheOf();
  ['a', 'b', 'c'].forEach(key => cache.set(key, HALF));
  expect(['a', 'c', 'b'].map(key => cache.get(key))).toEqual([undefined, HALF, HALF]);
});

test('reading an entry saves it from being dropped', () => {
  const cache = cacheOf();
  cache.set('read', 1);
  cache.set('unread', HALF);
  cache.set('other', 1);
  cache.get('read');
  cache.set('large', HALF);
  cache.set('last', 1);
  expect([cache.get('read'), cache.get('unread')]).toEqual([1, undefined]);
});

test('an entry that does not fit in the budget is not stored', () => {
  const cache = cacheOf(budgetOfRows(100));
  cache.set('small', 10);
  cache.set('large', 100);
  expect([cache.get('small'), cache.get('large')]).toEqual([10, undefined]);
});

test('dropped entries give their memory back to the budget', () => {
  const cache = cacheOf(budgetOfRows(5 * HALF));
  [...'abcdefghij'].forEach(key => cache.set(key, HALF));
  expect(cache.get('j')).toBe(HALF);
});
