// The operators that only pay on many rows, brought about on little data by left rows that come again.
const fs = require('node:fs');
const fc = require('fast-check');
const stores = require('rdf-stores');
const { ENGINES, STOCK } = require('../support/engines');
const { temporaryFiles } = require('../support/files');
const { bag, PREFIX, quadsOf, select, storeOf, XSD } = require('../support/rows');
const { checkQueries } = require('./queries');
const { TERMS } = require('./terms');

const engine = ENGINES['Comunica 5']();
const save = temporaryFiles();
const RUNS = Number(process.env.LATERAL_RUNS ?? 150);
const SEED = Number(process.env.LATERAL_SEED ?? 21);

/** Collects which of some features the plans have. */
function watch(features) {
  const seen = new Set();
  return {
    async look(query, context) {
      const { data } = await engine.explain(PREFIX + query, context, 'physical');
      Object.keys(features).filter(name => features[name].test(data)).forEach(name => seen.add(name));
    },
    missing: () => Object.keys(features).filter(name => !seen.has(name)),
  };
}

describe('the definition holds', () => {
  test('while joins are ordered by row, and predicates and partitions are indexed', async () => {
    const plans = watch({
      adaptiveJoin: /adaptive-join\(/u, equalityLookup: /equality-lookup\(/u, hashed: /quads hashed/u,
      range: /by binary search.*rows indexed/u,
      hash: /by hash.*rows indexed/u, top: /range-join.*top.*rows indexed/u, totals: /range-join.*SUM.*rows indexed/u,
    });
    await checkQueries({ runs: 300, seed: 22, shape: 'crowded' }, async ({ query, data, expected, rowsFrom }) => {
      expect(await rowsFrom(engine, { sources: [storeOf(data)] })).toEqual(bag(expected));
      await plans.look(query, { sources: [storeOf(data)] });
    });
    expect(plans.missing()).toEqual([]);
  });

  test.each([0, 0.004, 0.05])('with %p MB to spend', lateralMemory => checkQueries({ runs: 60, seed: 23, shape: 'crowded' }, async (example) => {
    expect(await example.rowsFrom(engine, { sources: [storeOf(example.data)], lateralMemory })).toEqual(bag(example.expected));
  }));

  test('on a file', () => {
    let files = 0;
    return checkQueries({ runs: 100, seed: 24 }, async ({ data, expected, rowsFrom }) => {
      const sources = [save(`${files++}.trig`, `${PREFIX}${data} ${data}`)];
      expect(await rowsFrom(engine, { sources })).toEqual(bag(expected));
    });
  });

  test.each([
    ['RdfStoreIndexNestedMap', 'TermDictionaryNumberMap', ['graph subject predicate object']],
    ['RdfStoreIndexNestedRecord', 'TermDictionaryNumberRecordFullTerms', ['object predicate subject graph', 'predicate graph subject object']],
    ['RdfStoreIndexNestedMapRecursive', 'TermDictionarySymbol', ['subject predicate object graph']],
  ])('on a store with %s and %s', (index, dictionary, orders) => checkQueries({ runs: 40, seed: 25, shape: 'crowded' }, async (example) => {
    const store = new stores.RdfStore({
      indexCombinations: orders.map(order => order.split(' ')),
      indexConstructor: options => new stores[index](options),
      dictionary: new stores[dictionary](),
      dataFactory: storeOf('').dataFactory,
    });
    quadsOf(example.data).forEach(quad => store.addQuad(quad));
    expect(await example.rowsFrom(engine, { sources: [store] })).toEqual(bag(example.expected));
  }));
});

describe('on awkward values', () => {
  const POOLS = [
    ['1', '2', '3', '2.0', '2e0', '"02"^^xsd:integer', '"NaN"^^xsd:double'],
    [...TERMS.integers, ...TERMS.decimals], [...TERMS.integers, ...TERMS.decimals, ...TERMS.doubles],
    TERMS.dateTimes, [...TERMS.dates, ...TERMS.times], TERMS.durations, [...TERMS.strings, ...TERMS.tagged],
    Object.values(TERMS).flat().filter(term => term !== 'UNDEF'),
  ];
  const CONDITIONS = [
    '?v < ?x', '?v <= ?x', '?x < ?v', '?v >= ?x && ?v < ?y', '?v > ?x - 2 && ?v <= ?x', '?v = ?x', 'sameTerm(?v, ?x)', '?v IN (?x, ?y)',
    '?v = ?x || ?v = ?y', 'STR(?v) = STR(?x)', '?w = ?y && ?v < ?x', '?v < ?x && ?w != ?y',
  ];
  const PATTERNS = ['?m :v ?v ; :w ?w', '?m :key ?k ; :v ?v OPTIONAL { ?m :w ?w }', '?m :key ?k OPTIONAL { ?m :v ?v }'];
  // ?m breaks the ties, and the aggregates are those whose value does not hang on the order of the rows.
  const SELECTS = [
    where => where,
    where => `SELECT ?k ?x ?y ?m { ${where} } ORDER BY DESC(?v) ?m LIMIT 1`,
    where => `SELECT ?k ?x ?y ?m { ${where} } ORDER BY ?w DESC(?m) OFFSET 1 LIMIT 2`,
    where => `SELECT ?k ?x ?y (COUNT(*) AS ?all) (COUNT(?w) AS ?some) (MIN(?m) AS ?low) (MAX(?m) AS ?high) { ${where} } GROUP BY ?k ?x ?y`,
    where => `SELECT ?k ?x ?y (SUM(?n) AS ?sum) (AVG(?n) AS ?mean) { ?m :n ?n . ${where} } GROUP BY ?k ?x ?y`,
  ];
  const pick = (options, freq) => freq ? fc.option(fc.constantFrom(...options), { freq }) : fc.noBias(fc.constantFrom(...options));
  const rowsOf = (...cells) => fc.array(fc.tuple(...cells), { minLength: 20, maxLength: 30 });
  const examples = pick(POOLS).chain(pool => fc.record({
    items: rowsOf(pick([':a', ':b']), pick(pool, 12), pick(pool, 12), pick(['1', '2.5', '-7', '9007199254740993', '1e-1', '-1e16', '"0.7"^^xsd:float'])),
    left: rowsOf(pick([':a', ':b'], 12), pick(pool, 12), pick(pool, 12)),
    condition: pick(CONDITIONS), pattern: pick(PATTERNS), wrap: pick(SELECTS),
  }));

  test('an index gives what a test of each solution gives', async () => {
    const plans = watch({
      range: /by binary search.*rows indexed/u, hash: /by hash.*rows indexed/u,
      top: /range-join.*top.*rows indexed/u, totals: /range-join.*SUM.*rows indexed/u,
    });
    await fc.assert(fc.asyncProperty(examples, async ({ items, left, condition, pattern, wrap }) => {
      const prefix = `PREFIX xsd: <${XSD}>\n`;
      const data = items.flatMap((values, at) => values.map((value, column) => value ? `:m${at} :${['key', 'v', 'w', 'n'][column]} ${value} .` : ''));
      const sources = [storeOf(prefix + data.join(' '))];
      const queryFor = rows => `${prefix}SELECT * { VALUES (?k ?x ?y) { ${rows.map(row => `(${row.map(cell => cell ?? 'UNDEF').join(' ')})`).join(' ')} }
        LATERAL { ${wrap(`${pattern} FILTER(${condition})`)} } }`;
      // The definition: one left row at a time, with nothing to spend on an index, and each leaf read by Comunica.
      const expected = await select(engine, queryFor(left), { sources, lateralPath: 'general', lateralMemory: 0 });
      expect(bag(await select(engine, queryFor(left), { sources }))).toEqual(bag(expected));
      await plans.look(queryFor(left), { sources });
    }), { numRuns: RUNS, seed: SEED, endOnFailure: true, includeErrorInReport: true });
    expect(plans.missing()).toEqual([]);
  });
});

describe('a source', () => {
  const QUERY = `SELECT (SUM(?n) AS ?sum) { VALUES ?i { ${[...Array(60).keys()].join(' ')} } LATERAL { ?m :n ?n FILTER(?n = ?i) } }`;

  test('that changes between queries is read as it is now', async () => {
    const store = storeOf(':a :n 1 . :b :n 2 .');
    expect(await select(engine, QUERY, { sources: [store] })).toEqual([{ sum: '3' }]);
    await engine.queryVoid(`${PREFIX}DELETE DATA { :a :n 1 } ; INSERT DATA { :c :n 40 }`, { sources: [store] });
    expect(await select(engine, QUERY, { sources: [store] })).toEqual([{ sum: '42' }]);
  });

  test.each(['ttl', 'trig'])('that is a %s file, loaded for LATERAL, then gives Comunica\'s queries stock\'s rows in stock\'s order', async (extension) => {
    const sources = [save(`shared.${extension}`, `${PREFIX}:z :n 5 ; :to :b . :b :n 2, 5, 2 ; :to :z . :a :name "a long name, in Dutch"@nl .`)];
    expect(await select(engine, QUERY, { sources })).toEqual([{ sum: '12' }]);
    for (const plain of ['SELECT * { ?s ?p ?o }', 'SELECT * { ?s :to* ?o }']) {
      expect(await select(engine, plain, { sources, lateralAllQueries: false })).toEqual(await select(STOCK['Comunica 5'](), plain, {
        sources: [{ type: 'serialized', value: fs.readFileSync(sources[0], 'utf8'), mediaType: 'application/trig' }],
      }));
    }
  });
});
