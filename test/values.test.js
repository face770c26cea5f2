const fs = require('node:fs');
const path = require('node:path');
const { Store } = require('oxigraph');
const { VALUE_CASES } = require('./cases');
const { ENGINES, STOCK, VERSIONS } = require('./support/engines');
const { ROOT, runNode } = require('./support/programs');
const { bag, PREFIX, select, storeOf, toRow, XSD } = require('./support/rows');

const QUDT = 'http://qudt.org/schema/qudt/';

test.each([
  ['the first symbol of each quantity kind', 'unit', `SELECT ?kind ?symbol { { SELECT DISTINCT ?kind { GRAPH ?g { ?unit <${QUDT}hasQuantityKind> ?kind } } }
    LATERAL { SELECT ?kind ?symbol { GRAPH ?g { ?unit <${QUDT}hasQuantityKind> ?kind ; <${QUDT}symbol> ?symbol } } ORDER BY ?symbol LIMIT 1 } }`],
  ['the least subclass of each class', 'schema', `PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> SELECT ?class ?least { GRAPH ?g { ?class a rdfs:Class }
    LATERAL { SELECT ?class (MIN(?sub) AS ?least) { GRAPH <http://schema.org/> { ?sub rdfs:subClassOf ?class } } GROUP BY ?class } }`],
])('%s is what Oxigraph gives', async (_name, vocabulary, query) => {
  const file = path.join(ROOT, `node_modules/@vocabulary/${vocabulary}/${vocabulary}.nq`);
  const store = new Store();
  store.load(fs.readFileSync(file, 'utf8'), { format: 'application/n-quads' });
  const expected = bag(store.query(query).map(toRow));
  expect(expected.length).toBeGreaterThan(150);
  expect(bag(await select(ENGINES['Comunica 5'](), query, { sources: [file] }))).toEqual(expected);
});

test.each([['C', 'UTC'], ['sv_SE.UTF-8', 'Pacific/Auckland'], ['tr_TR.UTF-8', 'America/Lima']])('the cases give the same under LANG=%s and TZ=%s', async (LANG, TZ) => {
  const zoned = { data: '', query: 'SELECT ?x { VALUES ?x { "2020-01-01T00:00:00"^^xsd:dateTime } LATERAL { FILTER(?x = "2020-01-01T00:00:00Z"^^xsd:dateTime) } }' };
  const script = `const { select, storeOf } = require('./test/support/rows');
    const engine = require('./test/support/engines').ENGINES['Comunica 5']();
    Promise.all(${JSON.stringify([zoned, ...VALUE_CASES])}.map(({ query, data }) => select(engine, query, { sources: [storeOf(data)] })))
      .then(all => console.log(JSON.stringify([new Intl.Collator().resolvedOptions().locale, ...all])))`;
  const [locale, same, ...results] = JSON.parse((await runNode('-e', [script], { env: { ...process.env, LANG, LC_ALL: LANG, TZ } })).stdout);
  expect(locale).toMatch(LANG === 'C' ? /^(?:en|und)/u : LANG.slice(0, 2));
  expect(same).toHaveLength(1);
  expect(results.map(bag)).toEqual(VALUE_CASES.map(each => bag(each.expect.rows)));
});

describe.each(VERSIONS)('%s', (version) => {
  const engine = ENGINES[version]();
  const valueOf = async (formula, context) =>
    (await (await engine.queryBindings(`${PREFIX}SELECT ?r { LATERAL { BIND(${formula} AS ?r) } }`, { sources: [], ...context })).toArray())[0].get('r')?.value;

  test.each([
    ['dateTime', '2002-03-07T10:00:00', '-PT10H', '2002-03-07T10:00:00-10:00'],
    ['dateTime', '2002-03-07T00:00:00.5+01:00', '-PT8H', '2002-03-06T15:00:00.5-08:00'],
    ['dateTime', '2002-03-07T10:00:00-07:00', 'PT0S', '2002-03-07T17:00:00Z'],
    ['dateTime', '2002-03-07T10:00:00-07:00', '', '2002-03-07T10:00:00'],
    ['date', '2002-03-07-07:00', '-PT10H', '2002-03-06-10:00'],
    ['time', '22:00:00-07:00', 'PT5H30M', '10:30:00+05:30'],
    ['dateTime', '2002-03-07T10:00:00Z', 'PT15H', undefined],
    ['dateTime', '2002-03-07T10:00:00Z', 'PT30S', undefined],
    ['string', '2002-03-07T10:00:00Z', 'PT1H', undefined],
  ])('ADJUST of the %s %s to "%s" gives %s, with either kind of values', async (type, moment, zone, expected) => {
    const formula = `adjust("${moment}"^^<${XSD}${type}>, ${zone ? `"${zone}"^^<${XSD}dayTimeDuration>` : '""'})`;
    for (const context of [{}, { lateralValues: 'comunica' }, { lateralValues: 'comunica', lateralPath: 'general' }]) {
      expect(await valueOf(`STR(${formula})`, context)).toBe(expected);
    }
  });

  test('ADJUST takes two arguments, and is as unknown as in Comunica in a query that is left to Comunica', async () => {
    await expect(valueOf('ADJUST(NOW())')).rejects.toThrow(SyntaxError);
    await expect(select(engine, 'SELECT * { BIND(ADJUST(NOW(), "") AS ?r) }', { sources: [], lateralAllQueries: false })).rejects.toThrow();
  });

  test('a sum of doubles does not depend on the order of the rows', async () => {
    const terms = ['1e16', '0.1e0', '1', '-1e16', '0.7e0', `"0.3"^^<${XSD}float>`, '0.2'];
    const sums = await Promise.all(terms.map((_, turn) =>
      select(engine, `SELECT (SUM(?v) AS ?sum) { LATERAL { VALUES ?v { ${[...terms.slice(turn), ...terms.slice(0, turn)].join(' ')} } } }`, { sources: [] })));
    expect(new Set(sums.map(([{ sum }]) => sum))).toEqual(new Set([`"2.0E0"^^<${XSD}double>`]));
  });

  test.each([
    ['0.1 + 0.2', '0.3'],
    ['99999999999999999999 * 10 + 1', '999999999999999999991'],
    ['1 / 1048576', '0.00000095367431640625'],
    ['2 / 3', '0.666666666666666666'],
    ['1.5 / 0', undefined],
    ['"0001-01-01"^^xsd:date - "P1D"^^xsd:dayTimeDuration', '0000-12-31'],
    ['"2020-03-31T00:00:00.0000001Z"^^xsd:dateTime - "P1M"^^xsd:yearMonthDuration', '2020-02-29T00:00:00.0000001Z'],
    ['"-13798000000-01-01T00:00:00Z"^^xsd:dateTime < "-13798000000-01-01T00:00:01Z"^^xsd:dateTime', 'true'],
    ['"\\uFFFD" < "😀"', 'true'],
    ['REGEX("a-b", "^a\\\\-b$")', 'true'],
    ['REGEX("e", "[a-z-[aeiou]]")', 'false'],
    ['REGEX("é_1", "^[\\\\w]+$") && REGEX("!", "[^\\\\w\\\\S-[x]]|\\\\W")', 'true'],
    ['REGEX("A.", "a .", "ix") && !REGEX("ab", "a.", "q")', 'true'],
    ['REGEX("a", "a", "g")', undefined],
    ['REPLACE("ab", "(a)(x)?", "$2$1\\\\$$10")', 'a$a0b'],
    ['REPLACE("ab", "a", "$")', undefined],
    ['LANGMATCHES("en-GB", "(")', 'false'],
    ['LANG(STRAFTER("abc"@en, "c"))', 'en'],
    ['IRI("no base")', undefined],
    ['xsd:integer(" -7 ")', '-7'],
  ])('%s is %s', async (formula, value) => {
    expect(await valueOf(formula)).toBe(value);
  });

  test('the outer clauses have the same values', async () => {
    const query = 'SELECT ?k (SUM(?v) AS ?sum) { VALUES (?k ?v) { ("a" 9007199254740993) ("B" 1) ("a" 1) } LATERAL { } } GROUP BY ?k ORDER BY ?k';
    expect(await select(engine, query, { sources: [] })).toEqual([{ k: '"B"', sum: '1' }, { k: '"a"', sum: '9007199254740994' }]);
  });

  test('lateralValues comunica gives what stock Comunica gives', async () => {
    const query = lateral => `SELECT ?x (ENCODE_FOR_URI(?x) AS ?r) { VALUES ?x { "B" "a/" } ${lateral} } ORDER BY ?x`;
    const stock = await select(STOCK[version](), query(''), { sources: [storeOf('')] });
    expect(await select(engine, query('LATERAL { }'), { sources: [], lateralValues: 'comunica' })).toEqual(stock);
    expect(await select(engine, query('LATERAL { }'), { sources: [] })).not.toEqual(stock);
  });
});

describe('where the manual says that stock Comunica 5 differs', () => {
  const DATA = ':a :p _:x, _:y . :g { :a :p 1 } :h { :a :p 1 }';
  async function outcome(engine, query) {
    const result = await (await engine.query(PREFIX + query, { sources: [storeOf(DATA)] })).execute();
    return typeof result === 'boolean' ? result : bag((await result.toArray()).map(toRow));
  }

  test.each([
    ['SELECT ?o FROM :g FROM :h { :a :p ?o # }', ['?o=1']],
    ['ASK { GRAPH :absent { } # }', false],
    ['ASK { :a :p ?o # } LIMIT 0', false],
    ['SELECT (COUNT(DISTINCT ?b) AS ?n) { :a :p ?o BIND(BNODE("x") AS ?b) # }', ['?n=2']],
    ['SELECT (COUNT(DISTINCT *) AS ?n) { ?s :p [] # }', ['?n=1']],
  ])('%s', async (query, expected) => {
    expect(await outcome(ENGINES['Comunica 5'](), query.replace('#', 'LATERAL { }'))).toEqual(expected);
    expect(await outcome(STOCK['Comunica 5'](), query.replace('#', ''))).not.toEqual(expected);
  });
});
