// Checks a property on random queries, each with its data and the rows that the reference evaluator gives.
const { BindingsFactory } = require('@comunica/utils-bindings-factory');
const fc = require('fast-check');
const { bag, PREFIX, quadsOf, toRow, XSD } = require('../support/rows');
const { DF } = require('../support/sources');
const { FEATURES, Generator } = require('./generator');
const { solutions } = require('./reference');
const { printData, printQuery } = require('./trees');

/** For each version of Comunica: the package whose `parse` gives its algebra, and the features that its parser lacks. */
const DIALECTS = {
  'Comunica 5': { parser: '@comunica-lateral/query-sparql-lateral', lacks: [] },
  'Comunica 4': { parser: '@comunica-lateral/comunica-4', lacks: ['triple terms'] },
};

/** Results have a double in its long form. So do queries, as the parser of Comunica 4 respells the short one. */
const spellDoubles = text => text.replaceAll(/-?\d\.\d+E-?\d+/gu, `"$&"^^<${XSD}double>`);

/** Most random queries have no solutions, which shows little. So an empty one is only kept now and then. */
function drawExample(generator, blankNodes, shape) {
  const quads = generator.data(blankNodes);
  for (let attempt = 1; attempt < 50; attempt++) {
    const request = generator.request(shape);
    const expected = solutions(request, quads);
    if (expected && (expected.length > 0 || attempt > 3)) {
      const rows = expected.map(row => Object.fromEntries(Object.entries(row).map(([name, term]) => [name, spellDoubles(term)])));
      return { ...request, query: spellDoubles(printQuery(request)), data: printData(quads), expected: rows };
    }
  }
  return fc.pre(false);
}

/** The query of an example as the engine is given it, and what the example adds to the context. */
function inputOf({ query, parameters, asAlgebra }, version, lateralAllQueries) {
  const terms = Object.entries(parameters).map(([name, term]) => [name, quadsOf(`:s :p ${term} .`)[0].object]);
  return [
    asAlgebra ? require(DIALECTS[version].parser).parse(PREFIX + query, { lateralAllQueries }) : PREFIX + query,
    terms.length > 0 ? { initialBindings: new BindingsFactory(DF).fromRecord(Object.fromEntries(terms)) } : {},
  ];
}

/**
 * `predicate` gets an example: its `query`, its `data` as TriG, the `expected` rows, and `rowsFrom(engine, context)`,
 * which runs it and gives a bag. `without` names the generator's features that it must not use.
 */
function checkQueries({ runs, seed, blankNodes = true, shape = 'query', version = 'Comunica 5', without = [] }, predicate) {
  const features = FEATURES.filter(feature => ![...without, ...DIALECTS[version].lacks].includes(feature));
  return fc.assert(fc.asyncProperty(fc.gen(), async (draw) => {
    const example = drawExample(new Generator(draw, features), blankNodes, shape);
    async function rowsFrom(engine, context) {
      const [query, own] = inputOf(example, version, shape === 'plain');
      return bag((await (await engine.queryBindings(query, { lateralAllQueries: true, ...context, ...own })).toArray()).map(toRow));
    }
    try {
      await predicate({ ...example, rowsFrom });
    } catch (error) {
      const { query, data, parameters, asAlgebra } = example;
      error.message = `${query}\n${JSON.stringify({ parameters, asAlgebra })}\n${data}\n${error.message}`;
      throw error;
    }
  }), {
    numRuns: Number(process.env.LATERAL_RUNS ?? runs),
    seed: Number(process.env.LATERAL_SEED ?? seed),
    includeErrorInReport: true,
    // Shrinking a draw changes all that follow it, so it takes long and gains little.
    endOnFailure: true,
  });
}

module.exports = { checkQueries, FEATURES };
