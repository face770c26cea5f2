// Builds a range index of rows that a test has written, and searches it.
const { RangeIndexer } = require('../../../src/operators/partition/range-index');
const { buildContext, comparison, finish, rowOf } = require('../../support/operators');

/**
 * Indexes `solutions` such as `{ k: ':a', n: '1' }` for comparisons such as `?k = ?x` and `?n < ?t`.
 * Gives a function from a left row, written in the same way, to its ranges.
 */
async function indexOf(solutions, { equalities = [], rangeConditions = [] }) {
  const output = [...new Set(solutions.flatMap(Object.keys))];
  const plan = { equalities: equalities.map(comparison), rangeConditions: rangeConditions.map(comparison), output };
  const indexer = new RangeIndexer(plan, buildContext());
  const index = await finish(indexer.index(solutions.map(solution => rowOf(solution))));
  return left => indexer.search(index, rowOf(left));
}

module.exports = { indexOf };
