const { CHOICES, withChoice } = require('../support/copying');

/** A query in three ways that mean the same. `PATTERN` marks the place of its pattern. */
function threeWays(pattern, query = 'SELECT * PATTERN') {
  return [`{ ${pattern} }`, `{ { ${pattern} } LATERAL { } }`, `{ LATERAL { ${pattern} } }`].map(where => query.replace('PATTERN', () => where));
}

/**
 * Runs the first way in Comunica, and then each way in our evaluator. The outcomes must be equal, and ours may cost twice Comunica's calls,
 * plus four. The last way must also have that outcome with each choice about copying forced. `run` is given some more context.
 */
async function expectParity(queries, run) {
  const results = [await run(queries[0], { lateralAllQueries: false })];
  for (const query of queries) {
    results.push(await run(query, { lateralAllQueries: true }));
  }
  const [stock, ...ours] = results;
  for (const { outcome, calls = 0 } of ours) {
    expect(outcome).toEqual(stock.outcome);
    expect(calls).toBeLessThanOrEqual(2 * (stock.calls ?? 0) + 4);
  }
  for (const choice of CHOICES) {
    const { outcome } = await withChoice(choice, forced => run(queries.at(-1), forced));
    expect([choice, outcome]).toEqual([choice, stock.outcome]);
  }
  return stock.outcome;
}

module.exports = { expectParity, threeWays };
