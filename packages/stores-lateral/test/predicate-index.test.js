const { MemoryBudget } = require('@comunica-lateral/evaluator-lateral/lib/rows/memory-budget');
const { PredicateHashTable, PredicateIndex } = require('../src/predicate-index');

const [PREDICATE, GRAPH] = [7, 9];
const [BY_SUBJECT, BY_OBJECT] = [0, 1];

/** The `[subject, object]` pairs under a cursor. */
function pairsOf(cursor) {
  const pairs = [];
  while (cursor.advance()) {
    pairs.push([cursor.subject, cursor.object]);
  }
  return pairs;
}

/** An index by subject on a store with these `[subject, object]` pairs, where a lookup costs as much as scanning one quad. */
function indexOn(pairs, { counted = pairs.length, megabytes = 1 } = {}) {
  const find = () => {
    const rest = [...pairs];
    return {
      graph: GRAPH,
      advance() {
        [this.subject, this.object] = rest.shift() ?? [];
        return this.subject !== undefined;
      },
    };
  };
  return new PredicateIndex({ lookupCost: 1, size: () => counted, find }, new MemoryBudget(megabytes), PREDICATE, GRAPH, BY_SUBJECT);
}

/** The index's table, if it has one after this many more lookups. */
const tableAfter = (index, lookups) => Array.from({ length: lookups }, () => index.recordLookup(1)).at(-1);
const manyPairs = length => Array.from({ length }, (_, n) => [n, n + 1]);

describe('a hash table', () => {
  const tableOf = (pairs, column) =>
    new PredicateHashTable(Int32Array.from(pairs.flatMap(pair => [...pair, GRAPH, 0])), PREDICATE, column);

  test('finds and counts quads by subject or by object', () => {
    const pairs = [[0, 5], [1, 5], [0, 6]];
    expect(pairsOf(tableOf(pairs, BY_SUBJECT).find(0))).toEqual([[0, 5], [0, 6]]);
    expect(pairsOf(tableOf(pairs, BY_OBJECT).find(5))).toEqual([[0, 5], [1, 5]]);
    expect(pairsOf(tableOf(pairs, BY_OBJECT).find(0))).toEqual([]);
    expect([0, 1, 2].map(key => tableOf(pairs, BY_SUBJECT).size(key))).toEqual([2, 1, 0]);
  });

  test('keeps many keys apart', () => {
    const pairs = Array.from({ length: 700 }, (_, n) => [n * n, n]);
    const table = tableOf(pairs, BY_SUBJECT);
    expect(pairs.flatMap(([subject]) => pairsOf(table.find(subject)))).toEqual(pairs);
  });
});

describe('an index', () => {
  test('builds its table only when the lookups have cost as much as a scan', () => {
    const index = indexOn(manyPairs(100));
    expect(tableAfter(index, 99)).toBeUndefined();
    expect(pairsOf(tableAfter(index, 5).find(42))).toEqual([[42, 43]]);
  });

  test('spreads a long scan over several lookups', () => {
    const index = indexOn(manyPairs(2_000));
    index.recordLookup(2_000);
    expect(tableAfter(index, 1)).toBeUndefined();
    expect(tableAfter(index, 10)).toHaveLength(2_000);
  });

  test.each([
    ['the memory budget is used up', manyPairs(3), { megabytes: 0 }],
    ['the store has grown since it was counted', manyPairs(3), { counted: 2 }],
    ['an ID does not fit in 32 bits', [[1, 2 ** 31]], {}],
  ])('builds no table if %s', (_, pairs, options) => {
    expect(tableAfter(indexOn(pairs, options), 100)).toBeUndefined();
  });
});
