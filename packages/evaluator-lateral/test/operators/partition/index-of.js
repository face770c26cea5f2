// Builds a range index of rows that a test has written, and searches it.
const { RangeIndexer } = require('../../../src/operators/partition/range-index');
const { buildContext, comparison, finish, rowOf } = require('../../support/operators');

/**
 * Indexes `solutions` such as `{ k: ':a', n: '1' }` for comparisons such as `?k = ?x` and `?n < ?t`.
 * Gives a function from a left row, written in the same way, to its ranges.
 */
async function indexOf(solutions, { equalities = [], bounds = [] }) {
  const output = [...new Set(solutions.flatMap(Object.keys))];
  const indexer = new RangeIndexer({ equalities: equalities.map(comparison), bounds: bounds.map(comparison), output }, buildContext());
  const index = await finish(indexer.index(solutions.map(solution => rowOf(solution))));
  return left => indexer.search(index, rowOf(left));
}

module.exports = { indexOf };
