// Table functions, statistics, durations, the library, users' functions and parameters, from a query's text to its rows.
const { startEndpoint } = require('./support/endpoint');
const { ENGINES, VERSIONS, withPluginAlone } = require('./support/engines');
const { temporaryFiles } = require('./support/files');
const { PREFIXES } = require('./support/namespaces');
const { bag, dealt, EX, PREFIX, quadsOf, select, spell, storeOf, XSD } = require('./support/rows');
const { DF, ex, times, withOnlyMatch } = require('./support/sources');

const DATA = `${PREFIXES}
  :a :steps (:p :q :p) ; :tags "x, y" ; :v 2, 4, 9 . :b :steps () ; :v 1, 2, 3, 10 . :g { :c :steps (7 (8)) }
  :e1 :from "2020-01-01T10:00:00Z"^^xsd:dateTime ; :to "2020-01-01T11:30:00Z"^^xsd:dateTime ; :took "PT1H"^^xsd:dayTimeDuration .
  :e2 :from "2020-01-01T12:00:00Z"^^xsd:dateTime ; :to "2020-01-01T12:30:00Z"^^xsd:dateTime ; :took "PT3H"^^xsd:dayTimeDuration .`;
const save = temporaryFiles();

/** Rows as a sorted list of their cells' texts, without datatypes. */
const cellsOf = rows => rows.map(row => Object.values(row).map(cell => cell.replace(/^"(.*)"\^\^.*/u, '$1')).join(' ')).sort();

const QUERIES = [
  ['SELECT ?s ?m { ?s :steps ?l . ?l list:member ?m }', [':a :p', ':a :p', ':a :q']],
  ['SELECT ?s ?m { ?s :steps/list:member ?m }', [':a :p', ':a :p', ':a :q']],
  ['SELECT ?s { ?l list:member :q . ?s :steps ?l }', [':a']],
  ['SELECT ?i { ?l list:index (?i :p) }', ['0']],
  ['SELECT ?n { ?l list:length ?n }', ['0', '3']],
  ['SELECT ?m ?next { :a :steps ?l . ?l list:index (?i ?m) BIND(?i + 1 AS ?j) ?l list:index (?j ?next) }', [':p :q', ':q :p']],
  ['SELECT ?s ?m { ?s :steps ?l OPTIONAL { ?l list:index (1 ?m) } }', [':a :q', ':b']],
  ['SELECT ?s { ?s :steps ?l FILTER NOT EXISTS { ?l list:member :p } }', [':b']],
  ['SELECT ?g ?m { GRAPH ?g { ?s :steps/list:member+ ?m } FILTER(isLiteral(?m)) }', [':g 7', ':g 8']],
  ['SELECT ?tag { ?tag apf:strSplit (?t ",") . :a :tags ?t }', ['"x"', '"y"']],
  ['SELECT ?s ?tag { ?s :steps ?l OPTIONAL { ?s :tags ?t } OPTIONAL { ?tag apf:strSplit (?t ",") } }', [':a "x"', ':a "y"', ':b']],
  ['SELECT ?k (COUNT(?s) AS ?n) { ?k lat:series (1 4) OPTIONAL { ?s :v ?k } } GROUP BY ?k', ['1 1', '2 2', '3 1', '4 1']],
  ['SELECT ?v { :b :v ?v . ?v lat:series (1 1000000000000 3) }', ['1', '10']],
  ['SELECT ?t { :e2 :from ?a ; :to ?b LATERAL { ?t lat:series (?a ?b "PT20M"^^xsd:duration) } }', ['2020-01-01T12:00:00Z', '2020-01-01T12:20:00Z']],
  ['SELECT ?s (MEDIAN(?v) AS ?m) (VAR_SAMP(?v) AS ?r) (lat:percentile(?v, 0.75) AS ?p) { ?s :v ?v } GROUP BY ?s HAVING(STDEV(?v) < 4)', [':a 4.0 1.3E1 6.5']],
  ['SELECT (MODE(?v) AS ?m) (agg:median(DISTINCT ?v) AS ?d) { ?s :v ?v }', ['2.0 3.5']],
  ['SELECT ?p ?r { VALUES ?p { 0 1 } LATERAL { SELECT ?p (lat:percentile(?v, ?p) AS ?r) { ?s :v ?v } GROUP BY ?p } }', ['0 1.0', '1 10.0']],
  ['SELECT (SUM(?d) AS ?sum) (AVG(?d) AS ?mean) { ?e :took ?d }', ['PT4H PT2H']],
  ['SELECT (AVG(?b - ?a) AS ?mean) (MEDIAN(?b - ?a) AS ?median) { ?e :from ?a ; :to ?b }', ['PT1H PT1H']],
  ['SELECT ?e { ?e :from ?a ; :to ?b ; :took ?d BIND(?b - ?a AS ?gap) FILTER(?gap / ?d > 1) }', [':e1']],
  ['SELECT (SUM(?d) AS ?sum) { ?e ?p ?d FILTER(?p = :took) }', ['PT4H']],
  ['SELECT ?h { VALUES ?p { :took } :e1 ?p ?d BIND(?d / 2 AS ?h) }', ['PT30M']],
  ['SELECT ?h { ?d ^:took :e1 BIND(?d / 2 AS ?h) }', ['PT30M']],
  ['SELECT ?h { :a :v ?v BIND(STRDT(CONCAT("PT", STR(?v), "M"), xsd:dayTimeDuration) * 10 AS ?h) }', ['PT1H30M', 'PT20M', 'PT40M']],
  ['SELECT (MEDIAN(?d) AS ?m) { VALUES ?d { "P1M"^^xsd:duration "P0M"^^xsd:duration "P3M"^^xsd:duration } }', ['P1M']],
  ['SELECT ?v { VALUES ?v { 02 2.0 2.5 "2" 5 } ?v lat:series (1 3) }', ['02', '2.0']],
  [`SELECT ?d { VALUES ?d { "2020-03-29Z"^^xsd:date "2020-03-31"^^xsd:date "2020-01-31"^^xsd:date "2021-01-29"^^xsd:date }
    ?d lat:series ("2020-01-31"^^xsd:date "2020-12-31"^^xsd:date "P1M"^^xsd:duration) }`, ['2020-01-31', '2020-03-29Z']],
  // The rows before a call must not reach a sub-select or a MINUS beside it.
  ['SELECT ?s ?m { ?s :steps ?l { ?l list:index (1 ?m) } UNION { SELECT ?s (1 AS ?m) { ?s :v ?v } ORDER BY ?s LIMIT 1 } }', [':a 1', ':a :q']],
  ['SELECT ?m { :a :steps ?l ; :v ?v OPTIONAL { ?l list:index (1 ?m) MINUS { ?z :v ?v } } }', [':q', ':q', ':q']],
  ['SELECT ?s ?n { ?s :steps ?l { SELECT ?l ?n { ?l list:length ?n } ORDER BY ?n LIMIT 1 } }', [':b 0']],
  ['SELECT ?s { ?s :v ?v FILTER(afn:localname(?s) = "a" && math:pow(?v, 2) = 81) }', [':a']],
];

describe.each(VERSIONS)('%s', (version) => {
  const engine = ENGINES[version]();
  const run = (query, context) =>
    select(engine, PREFIXES + query, { sources: [storeOf(DATA)], lateralAllQueries: true, ...context }).then(cellsOf);

  describe.each(QUERIES)('%s', (query, expected) => {
    test('in memory, and through Comunica', async () => {
      for (const context of [{}, { lateralPath: 'general' }, { sources: [save('data.trig', PREFIX + DATA)] }, { sources: [withOnlyMatch(storeOf(DATA))] }]) {
        expect(await run(query, context)).toEqual(expected);
      }
    });

    test.each([false, true])('at an endpoint, where LATERAL is %s, which is sent nothing that it may lack', async (lateral) => {
      const endpoint = await startEndpoint(DATA, { lateral });
      expect(await run(query, { sources: [endpoint.url] }).finally(endpoint.close)).toEqual(expected);
      const mayLack = /jena\.apache\.org(?!.*#version)|xpath|comunica-lateral|MEDIAN|MODE|STDEV|SUM|AVG/u;
      expect(endpoint.queries.filter(sent => mayLack.test(sent))).toEqual([]);
    });
  });

  test('a list may span two sources, and a SERVICE may have a table function', async () => {
    const list = `${PREFIXES}:l rdf:first 1 ; rdf:rest :m . :m rdf:first 2 ; rdf:rest () .`;
    expect(await run('SELECT * { :l list:member ?m }', { sources: dealt(list) })).toEqual(['1', '2']);
    const endpoint = await startEndpoint(DATA);
    const query = `SELECT ?m { SERVICE <${endpoint.url}> { :a :steps [ list:member ?m ] } }`;
    expect(await run(query, { sources: [storeOf('')] }).finally(endpoint.close)).toEqual([':p', ':p', ':q']);
  });

  test('with Comunica\'s values, the library and the statistics are still there', async () => {
    expect(await run('SELECT (MEDIAN(math:pow(?v, 2)) AS ?m) { :a :v ?v }', { lateralValues: 'comunica' })).toEqual(['16.0']);
  });

  test.each([
    ['math:exp10(20)', '100000000000000000000'], ['math:atan2(1, 0) * 2 = math:pi()', 'true'], ['fn:round(2.675e0, 2)', '2.67E0'],
    ['fn:round(-1250, -2)', '-1200'], ['fn:round-half-to-even(0.125, 2)', '0.12'], ['fn:numeric-mod(-7, 2)', '-1'], ['afn:max(1, 2.5)', '2.5'],
    ['fn:format-number(-1234.565, "#,##0.0#;(0.0)")', '"(1234.6)"'], ['fn:format-number(999.9, "0.00E0")', '"1.00E3"'],
    ['afn:sprintf("%05.1f|%-3s|%,d", 2.25, :a = :a, 1234)', '"002.3|true|1,234"'], ['fn:substring("a😀cd", 1.5, 2)', '"😀c"'],
    ['afn:namespace(<http://e/a#b>)', '"http://e/a#"'], ['afn:sha1sum("a") = SHA1("a") && afn:now() = NOW()', 'true'],
    ['<http://jena.hpl.hp.com/ARQ/function#localname>(:a)', '"a"'], ['fn:hours-from-duration("-PT36H"^^xsd:duration)', '-12'],
    ['fn:dateTime("2020-01-02"^^xsd:date, "03:04:05Z"^^xsd:time)', '2020-01-02T03:04:05Z'], ['fn:boolean("")', 'false'],
    ['"P1Y"^^xsd:yearMonthDuration / 5', 'P2M'], ['0.1e0 * "PT1H"^^xsd:dayTimeDuration', 'PT6M'], ['"PT1H"^^xsd:duration / 0', ''],
    ['"P1Y"^^xsd:duration / "P1D"^^xsd:duration', ''], ['math:sqrt("4")', ''],
  ])('%s is %s', async (expression, expected) => {
    expect(await run(`SELECT (${expression} AS ?r) { }`)).toEqual([expected]);
  });

  test.each([
    ['1000000000000000004 1000000000000000007 1000000000000000013 1000000000000000016', '3.0E1'],
    ['1000000004e0 1000000007e0 1000000013e0 1000000016e0', '3.0E1'],
    ['0.1e0 0.1e0 0.1e0', '0.0E0'],
  ])('the variance of %s is %s', async (values, expected) => {
    expect(await run(`SELECT (VARIANCE(?v) AS ?r) { VALUES ?v { ${values} } }`)).toEqual([expected]);
  });

  test.each([
    ['SELECT * { :cycle list:member ?m }', /list:member cannot read the list <\S+cycle>, which starts with 1\. It is cyclic/u],
    ['SELECT * { :cut list:length ?n }', /list:length .* broken: its cell at index 1 has no rdf:first/u],
    ['SELECT * { :fork list:index (0 ?m) }', /list:index .* has more than one rdf:first/u],
    ['SELECT * { ?k lat:series (1 5 0) }', /lat:series cannot run on \(1 5 0\)\. Its step must not be zero/u],
    ['SELECT * { ?k lat:series (1 "INF"^^xsd:double) }', /no infinite number/u],
    ['SELECT * { ?k lat:series ("2020-01-01"^^xsd:date "2020-01-02"^^xsd:date "PT1H"^^xsd:duration) }', /whole days/u],
    ['SELECT * { ?k lat:series ("a" "z") }', /three numbers, or two dates/u],
    ['SELECT * { ?k apf:strSplit "a" }', /apf:strSplit has the wrong arguments/u],
    ['SELECT * { ?k apf:strSplit ("a" "(") }', /"\(" is none/u],
    ['SELECT * { ?s :v ?v OPTIONAL { ?k apf:splitIRI (?a ?b) } }', /apf:splitIRI is not known/u],
    ['SELECT * { ?s :steps/list:reverse ?r }', /list:reverse is not known/u],
    ['SELECT * { ?s list:length+ ?n }', /cannot stand below \*, \+ or \?/u],
    ['SELECT (lat:series(1, 2) AS ?r) { }', /lat:series is a table function/u],
    ['SELECT (lat:percentile(?v, 95) AS ?r) { VALUES ?v { 1 } }', /from 0 to 1/u],
    ['SELECT (lat:percentile(?v) AS ?r) { }', /lat:percentile does not take 1 argument/u],
    ['SELECT * { ?s :v ?v FILTER(agg:stdev(?v) > 1) }', /agg:stdev is an aggregate/u],
    ['SELECT (SUM(agg:stdev(?v)) AS ?r) { }', /agg:stdev is an aggregate/u],
    ['SELECT (math:pow(2) AS ?r) { }', /math:pow does not take 1 argument\. It takes 2\./u],
  ])('%s is an error', async (query, message) => {
    const lists = ':cycle rdf:first 1 ; rdf:rest :cycle . :cut rdf:first 1 ; rdf:rest :x . :fork rdf:first 1, 2 ; rdf:rest () .';
    await expect(run(query, { sources: [storeOf(PREFIXES + lists)] })).rejects.toThrow(message);
  });

  test('an endpoint that is not Jena is not sent a table function that we lack', async () => {
    const endpoint = await startEndpoint(DATA);
    await expect(run('SELECT * { ?k apf:concat ("a" "b") }', { sources: [endpoint.url] }).finally(endpoint.close)).rejects.toThrow('apf:concat');
  });

  test('a Jena server is sent its own functions and table functions, but none of ours', async () => {
    const answer = { head: { vars: ['right'] }, results: { bindings: [{ right: { type: 'literal', value: '5.6.0' } }] } };
    const endpoint = await startEndpoint(`${DATA} :a apf:str "a" ; list:member :p .`, {
      intercept: ({ query, response }) => query.includes('#version') &&
        Boolean(response.writeHead(200, { 'content-type': 'application/sparql-results+json' }).end(JSON.stringify(answer))),
    });
    const rows = run('SELECT ?t ?m ?k { :a apf:str ?t ; list:member ?m . ?k lat:series (1 2) }', { sources: [endpoint.url] });
    expect(await rows.finally(endpoint.close)).toEqual(['"a" :p 1', '"a" :p 2']);
  });

  test('an endpoint still sums numbers itself', async () => {
    const endpoint = await startEndpoint(DATA);
    expect(await run('SELECT (SUM(?v * 2) AS ?sum) { ?s :v ?v }', { sources: [endpoint.url] }).finally(endpoint.close)).toEqual(['62']);
    expect(endpoint.queries.at(-1)).toContain('SUM');
  });

  describe('functions of the user\'s', () => {
    const integer = number => DF.literal(String(number), DF.namedNode(`${XSD}integer`));
    const log = [];
    const extensionFunctions = {
      [`${EX}dot`]: { aggregate: async ([a, b]) => integer(a.reduce((sum, term, at) => sum + term.value * b[at].value, 0)) },
      [`${EX}nothing`]: { aggregate: () => undefined },
      [`${EX}bad`]: { aggregate: () => 5 },
      * [`${EX}letters`]([text], factory) {
        yield* [...text.value].map((letter, at) => [integer(at), factory.literal(letter)]);
      },
      async* [`${EX}count`]() {
        try {
          for (let next = 0; ; next++) {
            yield integer(next);
          }
        } finally {
          log.push('closed');
        }
      },
      [`${EX}twice`]: { table: async ([term]) => [term, term] },
      [`${EX}void`]: { table: () => undefined },
      'http://jena.apache.org/ARQ/function/aggregate#median': { aggregate: () => ex('mine') },
      'http://jena.apache.org/ARQ/function#localname': async () => integer(log.push('called')),
      'http://jena.apache.org/ARQ/list#member': { table: () => [ex('mine')] },
    };
    const own = (query, context) => run(query, { extensionFunctions, ...context });
    beforeEach(() => log.splice(0));

    test.each([
      ['SELECT ?s (:dot(?v, ?v + 1) AS ?r) { ?s :v ?v } GROUP BY ?s ORDER BY :dot(?v, 1)', [':a 116', ':b 130']],
      ['SELECT (:dot(DISTINCT ?v, 1) AS ?r) (:nothing(?v) AS ?none) { ?s :v ?v }', ['29']],
      ['SELECT (:dot(?v, ?unbound) AS ?r) { ?s :v ?v }', ['']],
      ['SELECT ?i ?c { :a :tags ?t . (?i ?c) :letters (?t) FILTER(?c != " ") }', ['0 "x"', '1 ","', '3 "y"']],
      ['SELECT ?i { :a :tags ?t LATERAL { (?i "y") :letters ?t } }', ['3']],
      ['SELECT ?r { ?r :twice (1) }', ['1', '1']],
      ['SELECT (MEDIAN(1) AS ?a) (agg:median(1) AS ?b) (SAMPLE(?m) AS ?c) { ?m list:member () }', [':mine :mine :mine']],
      ['SELECT ?n { :a :v ?v LATERAL { BIND(afn:localname(:a) AS ?n) } }', ['1', '2', '3']],
    ])('%s', async (query, expected) => {
      expect(await own(query)).toEqual(expected);
      log.splice(0);
      const endpoint = await startEndpoint(DATA, { lateral: true });
      expect(await own(query, { sources: [endpoint.url] }).finally(endpoint.close)).toEqual(expected);
    });

    test('an endless generator is closed at the LIMIT', async () => {
      expect(await own('SELECT * { ?n :count () } LIMIT 2')).toEqual(['0', '1']);
      expect(log).toEqual(['closed']);
    });

    test.each([
      ['SELECT (:bad(1) AS ?r) { }', /The aggregate <\S+bad> failed: It must return an RDF\/JS term/u],
      ['SELECT * { ?c :letters ("a") }', /letters> failed: It gave a row of length 2/u],
      ['SELECT * { ?c :void () }', /void> failed: It must be a generator/u],
      ['SELECT * { BIND(:dot(1, 2) AS ?r) }', /dot> is an aggregate/u],
    ])('%s is an error', (query, message) => expect(own(query)).rejects.toThrow(message));

    test('a scalar function cannot take the IRI of an aggregate', () =>
      expect(run('ASK { }', { extensionFunctions: { 'http://jena.apache.org/ARQ/function/aggregate#stdev': async ([term]) => term } }))
        .rejects.toThrow('give it as { aggregate'));
  });

  test('initialBindings may be a plain object of terms', async () => {
    const query = 'SELECT ?part { ?s :steps ?l LATERAL { ?part apf:strSplit (?text "-") } }';
    expect(await run(query, { initialBindings: { 's': ex('a'), '?text': DF.literal('1-2'), 'l': undefined } })).toEqual(['"1"', '"2"']);
    expect(await run(query, { initialBindings: new Map([['s', ex('a')], ['text', DF.literal('1')]]) })).toEqual(['"1"']);
    await expect(run(query, { initialBindings: { s: 'a' } })).rejects.toThrow('The value of "s" in initialBindings must be an RDF/JS term');
  });

  test.each([
    ['SELECT * { :a :tags ?t LATERAL { SELECT ?tag { ?tag apf:strSplit (?t ",") } } }', 'no pattern that it can see binds its argument ?t'],
    ['SELECT ?s (afn:strlen(?t) AS ?n) { ?s :tags ?t } GROUP BY ?s', 'afn:strlen is no aggregate'],
  ])('%s gets a warning', async (query, message) => {
    const warnings = [];
    const log = { warn: text => warnings.push(text), debug: () => undefined, info: () => undefined, flush: () => undefined };
    await run(query, { log });
    expect(warnings.join()).toContain(message);
  });
});

describe('the ready engine', () => {
  const engine = ENGINES['Comunica 5']();
  const list = `${PREFIX}:a :steps (${times(2_000, n => `:m${n}`)}) . ${times(2_000, n => `:m${n} a :T .`)}`;

  test.each([
    [':a :steps ?l . ?l list:index (?i ?m) BIND(?i + 1 AS ?j) ?l list:index (?j ?next) ; list:length ?n', 1_999],
    [':a :steps ?l . ?m a :T . ?l list:member ?m', 2_000],
    ['?m a :T . ?l list:index (?i ?m)', 2_000],
  ])('reads a list a fixed number of times for %s', async (pattern, count) => {
    const store = storeOf(list);
    let lookups = 0;
    const source = { match: (...terms) => ++lookups && store.match(...terms), countQuads: (...terms) => store.countQuads(...terms) };
    expect(await select(engine, `${PREFIXES}SELECT (COUNT(*) AS ?c) { ${pattern} }`, { sources: [source] })).toEqual([{ c: String(count) }]);
    expect(lookups).toBeLessThan(10 * 2_000);
  });

  test('streams a series', async () => {
    expect(cellsOf(await select(engine, `${PREFIXES}SELECT * { ?k lat:series (1 1000000000000000) } LIMIT 2`, { sources: [] }))).toEqual(['1', '2']);
  });

  test.each([
    [':a :tags ?t . ?o apf:strSplit (?t ",")', /INSERT DATA.*"x".*"y"/su],
    ['?o :own ()', /INSERT DATA.*"mine"/su],
    [':e1 :took ?d BIND(?d * 2 AS ?o)', /INSERT DATA.*"PT2H"/su],
    [':a :v ?v BIND(?v * "PT1H"^^xsd:duration AS ?o)', /INSERT DATA.*"PT9H"/su],
    [':a :v ?v BIND(?v * 2 AS ?o)', /INSERT \{.*WHERE/su],
  ])('leaves an update to an endpoint only if that can compute it: %s', async (pattern, expected) => {
    const [endpoint, updates] = [await startEndpoint(DATA), []];
    const fetch = async (url, init) =>
      /INSERT/u.test(init?.body) ? updates.push(String(init.body)) && new Response('') : globalThis.fetch(url, init);
    const source = { type: 'sparql', value: endpoint.url };
    const extensionFunctions = { [`${EX}own`]: { table: () => [DF.literal('mine')] } };
    const context = { sources: [source], destination: source, fetch, extensionFunctions };
    await engine.queryVoid(`${PREFIX}${PREFIXES}INSERT { :a :new ?o } WHERE { ${pattern} }`, context).finally(endpoint.close);
    expect(updates.join()).toMatch(expected);
  });

  test('gives a scalar function a factory, and warns if it is written as a table function', async () => {
    const warnings = [];
    const log = { warn: text => warnings.push(text), debug: () => undefined, info: () => undefined, flush: () => undefined };
    const context = { sources: [storeOf('')], log, extensionFunctions: { [`${EX}f`]: (_, factory) => factory.literal('made') } };
    expect(await select(engine, 'SELECT (:f() AS ?r) { OPTIONAL { ?x :f (1) } }', context)).toEqual([{ r: '"made"' }]);
    expect(warnings.join()).toContain('f> is no table function');
  });

  test('writes Turtle and TriG with the prefixes of the query, and keeps each term', async () => {
    const data = `${PREFIXES}:a a :T ; :p <geo:48>, <http://example.org/-x>, <http://example.org/a.>, "1"^^<geo:t>, 01, 1.50, 1e0, "a\\"\\n"@en-gb,
      <<( :a :b "x" )>>, "1."^^xsd:decimal ; :q [ :r true ] .`;
    const ready = new (require('@comunica-lateral/query-sparql-lateral').QueryEngine)();
    for (const type of ['text/turtle', 'application/trig']) {
      const result = await ready.query(`${PREFIX}PREFIX geo: <http://geo/> CONSTRUCT WHERE { ?s ?p ?o }`, { sources: [storeOf(data)] });
      const text = (await (await ready.resultToString(result, type)).data.toArray()).join('');
      expect(text).toMatch(/^@prefix : <http:\/\/example\.org\/> \.\n.*\n:a a :T ;\n/su);
      expect(quadsOf(text).map(spell).sort()).toEqual(quadsOf(data).map(spell).sort());
    }
  });
});

test('with the plugin alone, a query without LATERAL has none of this', async () => {
  const ask = query => select(withPluginAlone(), PREFIXES + query, { sources: [storeOf(`${PREFIXES}:a list:member :b .`)] });
  expect(bag(await ask('SELECT * { ?l list:member ?m }'))).toEqual(['?l=:a ?m=:b']);
  expect(await ask('SELECT * { LATERAL { ?l list:member ?m } }')).toEqual([]);
  await expect(ask('SELECT (MEDIAN(1) AS ?m) { }')).rejects.toThrow();
});
