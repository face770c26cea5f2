// Compares each function, aggregate and table function with Jena's, and percentiles and series with DuckDB's.
// Each difference must have one of the causes below, which docs/functions.md lists.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { DuckDBInstance } = require('@duckdb/node-api');
const { displayName, STATISTICS } = require('@comunica-lateral/algebra-lateral/internal');
const { LIBRARY } = require('@comunica-lateral/evaluator-lateral/lib/values/library/library');
const { parseDuration } = require('@comunica-lateral/evaluator-lateral/lib/values/standard/durations');
const { ENGINES } = require('../support/engines');
const { PREFIXES, typed } = require('../support/namespaces');
const { bag, PREFIX, select, storeOf, XSD } = require('../support/rows');
const { askDirectly, SERVERS } = require('./start');

const work = fs.mkdtempSync(path.join(os.tmpdir(), 'lateral-functions-'));
const engine = ENGINES['Comunica 5']();
let jena;
beforeAll(async () => jena = await SERVERS.Fuseki(work));
afterAll(async () => {
  await jena?.close();
  fs.rmSync(work, { recursive: true });
});

const ours = (query, sources = [storeOf('')]) => select(engine, PREFIXES + query, { sources });
/** It is `undefined` if Jena fails. */
const jenas = query => askDirectly(jena.url, PREFIX + PREFIXES + query).catch(() => undefined);

function readTerm(spelled) {
  const [, text, type = 'string'] = /^"(.*)"\^\^<[^#]*#(\w+)>$/su.exec(spelled) ?? [undefined, spelled, /^-?\d+$/u.test(spelled) ? 'integer' : undefined];
  return type === 'integer' || type === 'int' ? { text: String(BigInt(text)), type: 'integer' } : { text, type };
}

/** Whether two results are one value. Numbers must have one type, and may differ in their fifteenth digit unless they are integers. */
function isSame(a, b) {
  const [x, y] = [a, b].map(readTerm);
  if (a === b || a === undefined || b === undefined) {
    return a === b;
  }
  if (/uration$/u.test(x.type) && /uration$/u.test(y.type)) {
    const [one, other] = [x, y].map(({ text }) => parseDuration(text, 'duration'));
    return one.months === other?.months && Math.abs(one.number - other.number) <= 1e-14 * Math.abs(one.number);
  }
  if (x.type === 'integer') {
    return y.type === 'integer' && x.text === y.text;
  }
  const [m, n] = [x, y].map(({ text }) => Number(text.replace(/INF|Infinity/u, 'Infinity')));
  return x.type === y.type && ['decimal', 'double', 'float'].includes(x.type) &&
    (Object.is(m + 0, n + 0) || Math.abs(m - n) <= (x.type === 'float' ? 1e-7 : 1e-14) * Math.abs(m));
}

const NUMBERS = ['0', '1', '2', '-3', '16', '2.5', '-2.5', '0.125', '1234.567', '1.5e0', '-1e-7', '1e21', '9007199254740993',
  ...typed('double', 'NaN INF -INF -0'), ...typed('float', '0.35'), ...typed('int', '7')];
const TEXTS = ['""', '"a"', '"abcab"', '" a \\t b "', '"Éß😀z"', '"ab"@en', '"b"@fr', '"e\\u0301"', '"nfd"', '"a|b"', '"i"'];
const MOMENTS = [
  ...typed('dateTime', '2020-02-29T23:59:58.5Z 1999-12-31T00:00:00 2020-01-01T01:30:00+05:30'),
  ...typed('date', '2020-02-29 2020-03-01-05:00'), ...typed('time', '23:30:15.25 00:30:00Z'),
];
const DURATIONS = [
  ...typed('dayTimeDuration', 'PT0S PT1H -PT5H P3DT4H5M6.5S PT36H'), ...typed('yearMonthDuration', 'P1Y2M -P20M'), ...typed('duration', 'P1Y2DT3H PT90M'),
];
const IRIS = [':a', '<http://e/a/12b>', '<http://e/a/12>', '<http://e/a#b.c-d>', '<http://e/a%20b>', '<http://e/%C3%A9t>', '<urn:x:é>', '<mailto:ann>', '<http://e/>'];
const OTHERS = ['true', ':a', '"x"', '1', '"x"^^xsd:integer', MOMENTS[0]];
const PLACES = ['0', '1', '2', '-1', '9', '1.5'];
const PICTURES = ['"0"', '"#,##0.00"', '"#.##"', '"000.0#"', '"0.0%"', '"$0;($0)"', '"0.00E0"'];
const FORMATS = ['"%s"', '"%d"', '"%5d|"', '"%-5d|"', '"%05d"', '"%,d"', '"%+.2f"', '"%08.3f"', '"%e"', '"%x"', '"%b"', '"%S %%"', '"%1$s%1$s"'];

/** For each function, the values of each argument. The first pattern that matches its name counts. */
const ARGUMENTS = [
  [/round/u, [NUMBERS, PLACES]],
  [/format-number/u, [NUMBERS, PICTURES, ['"de"', '"en"']]],
  [/sprintf/u, [FORMATS, [...NUMBERS, '"a"', '"a"@en']]],
  [/substr(?:ing)?$/u, [TEXTS, PLACES, PLACES]],
  [/:(?:localname|namespace|bnode|sha1sum)/u, [IRIS]],
  [/from-duration/u, [DURATIONS]],
  [/adjust/u, [MOMENTS, DURATIONS.slice(0, 3)]],
  [/from-|dateTime/u, [MOMENTS, MOMENTS]],
  [/replace/u, [TEXTS, ['"a"', '"(a)(b)"', '"B"'], ['"x"', '"$2$1"'], ['"i"']]],
  [/matches/u, [TEXTS, TEXTS, ['"i"']]],
  [/pow/u, [NUMBERS, NUMBERS.filter(number => number !== '9007199254740993')]],
  [/exp10/u, [NUMBERS.filter(number => number !== '9007199254740993')]],
  [/^math:|:(?:abs|ceiling|floor|numeric-.*|sqrt|min|max)$/u, [NUMBERS, NUMBERS]],
  [/./u, [[...TEXTS, '0'], TEXTS]],
];

const product = pools => pools.reduce((all, pool) => all.flatMap(tuple => pool.map(value => [...tuple, value])), [[]]);

/** Calls with each number of arguments, on ordinary and edge values, and on a first argument of each other type. */
function callsOf(name, least, most) {
  const pools = ARGUMENTS.find(([pattern]) => pattern.test(name))[1];
  const lengths = [0, 1, 2, 3, 4].filter(length => length >= least && length <= Math.min(most, pools.length));
  const withOthers = length => length > 0 ? product([OTHERS, ...pools.slice(1, length).map(([one]) => [one])]) : [];
  return lengths.flatMap(length => [...product(pools.slice(0, length)), ...withOthers(length)])
    .map(args => `${name}(${args.join(', ')})`);
}

/** Jena's value for each expression, with `FAILS` where it fails the whole query. */
async function valuesAt(ask, expressions) {
  const rows = await ask(`SELECT ${expressions.map((each, at) => `(${each} AS ?v${at})`).join(' ')} { }`);
  if (rows?.length === 1 || expressions.length === 1) {
    return expressions.map((_, at) => rows?.length === 1 ? rows[0][`v${at}`] : 'FAILS');
  }
  const half = expressions.length >> 1;
  return [...await valuesAt(ask, expressions.slice(0, half)), ...await valuesAt(ask, expressions.slice(half))];
}

/** Requires each difference to have a cause, and each cause to have a difference. */
function expectCauses(results, causes) {
  const counts = Object.fromEntries(Object.keys(causes).map(cause => [cause, 0]));
  const unexplained = results.filter(({ here, there }) => !isSame(here, there)).filter((result) => {
    const cause = Object.keys(causes).find(each => causes[each](result));
    return !cause || !++counts[cause];
  });
  process.stdout.write(`${results.length} compared. Differences: ${JSON.stringify(counts, undefined, 1)}\n`);
  expect(unexplained.map(({ call, here, there }) => `${call}: ${here}, Jena ${there}`.replaceAll(XSD, ''))).toEqual([]);
  expect(Object.keys(counts).filter(cause => counts[cause] === 0)).toEqual([]);
}

async function compareCalls(calls) {
  const results = [];
  for (let start = 0; start < calls.length; start += 100) {
    const some = calls.slice(start, start + 100);
    const [here, there] = await Promise.all([valuesAt(ours, some), valuesAt(jenas, some)]);
    results.push(...some.map((call, at) => ({ call, here: here[at], there: there[at] })));
  }
  return results;
}

const JENA_FAILS = { 'Jena fails the query': ({ there }) => there === 'FAILS' };

test('each function gives Jena\'s value', async () => {
  const names = [...LIBRARY].map(([iri, [least, most]]) => [displayName(iri), least, most]).filter(([name]) => name !== 'afn:now');
  const calls = [...names.flatMap(each => callsOf(...each)), 'afn:now() = NOW()', 'isLiteral(afn:bnode(BNODE()))'];
  expect(names.filter(([name]) => !calls.some(call => call.startsWith(`${name}(`)))).toEqual([]);
  expectCauses(await compareCalls(calls), {
    ...JENA_FAILS,
    'XPath counts the components of a duration in its canonical form': ({ call }) => call.includes('from-duration'),
    'XPath has NaN for a double modulo zero': ({ call, here }) => call.includes('numeric-mod') && here?.startsWith('"NaN"'),
    'XPath has 1 for any power of 1': ({ call }) => call.startsWith('math:pow(1, "'),
    'XPath takes a substring to the end from a start before 1': ({ call }) => /^fn:substring\([^,]*, (?:0|-1)\)/u.test(call),
    'XPath has the empty string for a group that the pattern lacks': ({ call, there }) => call.includes('"$2$1"') && !there,
    'SPARQL 1.2 takes no string with a language as a truth value or a pattern': ({ call, here }) =>
      /^fn:(?:not|boolean|matches).*@/u.test(call) && !here,
    'Jena rounds to a double, or to 64 bits': ({ call }) => /^fn:(?:numeric-integer-divide|format-number)\((?:1e21|9007)/u.test(call),
    'Jena tells -0 from 0': ({ call }) => /^afn:m(?:in|ax)/u.test(call) && call.includes('"-0"'),
    '%s writes the text of a literal': ({ call }) => /^afn:sprintf\("%(?:1\$)?s.*(?:e-?\d|double|@en)/iu.test(call),
  });
});

test('arithmetic on durations gives Jena\'s value', async () => {
  const pairs = [...product([DURATIONS, [...NUMBERS, ...DURATIONS]]), ...product([NUMBERS.slice(0, 6), DURATIONS])];
  expectCauses(await compareCalls(pairs.flatMap(([a, b]) => [`${a} * ${b}`, `${a} / ${b}`])), {
    ...JENA_FAILS,
    'Jena lacks the operation for these types': ({ there }) => !there,
    'Jena drops the sign or the fraction of a second in a ratio': ({ call }) => /uration \/ .*uration$/u.test(call) && /"-P|6\.5S/u.test(call),
    'XPath does not divide a duration of both months and seconds': ({ call, here }) => call.startsWith('"P1Y2DT3H"') && !here,
  });
});

test('each aggregate gives Jena\'s value', async () => {
  const groups = [
    '', '5', '2 4 9 4', '1 2 3 10 10', '0.1 0.2 0.2', '1.5e0 -2e0 1.5e0 7', '1 1.0 2', '3 3 1 1', '1 UNDEF', '1 "a"', '"a" "b" "a"',
    '1000000001 1000000002 1000000003 1000000003', '1 1 "INF"^^xsd:double', DURATIONS.slice(0, 4).join(' '),
  ];
  const names = [...STATISTICS.map(name => name.toUpperCase()), ...STATISTICS.map(name => `agg:${name}`), 'SUM', 'AVG'];
  const results = [];
  for (const [name, distinct, values] of product([names, ['', 'DISTINCT '], groups])) {
    const query = `SELECT (${name}(${distinct}?v) AS ?r) { VALUES ?v { ${values} } }`;
    const [[here], there] = await Promise.all([ours(query), jenas(query)]);
    results.push({ call: `${name}(${distinct}${values})`, here: here.r, there: there?.length === 1 ? there[0].r : 'FAILS' });
  }
  expectCauses(results, {
    ...JENA_FAILS,
    'Jena takes only numbers': ({ call, there }) => /^(?:MEDIAN|MODE|SUM|AVG).*(?:uration|"a")/u.test(call) && !there,
    'Jena has no IRI for the median and the mode': ({ call }) => /^agg:m/u.test(call),
    'of several commonest values, Jena takes one by the order of the rows': ({ call }) => call === 'MODE(3 3 1 1)',
  });
});

const DATA = `${PREFIXES}:a :l (:p :q :p 1) ; :t "x, y,,z,," . :b :l () . :c :l (:q (:z)) . :g { :d :l (7 8) }`;
const TABLE_PATTERNS = [
  ...product([['"x, y,,z,,"', '",a"', '""', '","', '" a1b "@en', '121', ':a', '?unbound'], ['","', '""', '"(\\\\d)"', '"\\\\s*"', '2']])
    .flatMap(args => ['?part', '"a"'].map(subject => `${subject} apf:strSplit (${args.join(' ')})`)),
  ...product([['?s :l ?l . ?l', '?l', ':a', '"a"', 'rdf:nil'], [
    ...['?m', ':p', ':q', '1', ':absent'].map(member => `list:member ${member}`),
    ...product([['?i', '0', '02', '2.0', '9', '-1'], ['?m', ':p', ':z']]).map(pair => `list:index (${pair.join(' ')})`),
    ...['?n', '4', '04', '0', '"4"'].map(length => `list:length ${length}`),
  ]]).map(parts => parts.join(' ')),
  ':a :l/list:member ?m', ':p ^list:member ?l', ':c :l/list:member+ ?m', ':c :l/(list:member|rdf:first) ?m', '?l list:member ?m . :a :l ?l',
  'GRAPH ?g { ?s :l [ list:index (?i ?m) ] }', '?s :l ?l OPTIONAL { ?l list:member ?m }', '?s :l ?l MINUS { ?l list:member :p }',
  '?s :l ?l FILTER NOT EXISTS { ?l list:member :p }', ':a :t ?t { ?m apf:strSplit (?t ",") } UNION { ?m apf:strSplit (?t "y") }',
  '?s :l ?l LATERAL { SELECT ?l ?m { ?l list:index (?i ?m) } ORDER BY DESC(?i) LIMIT 1 }', '?m apf:strSplit (?t ",") . :a :t ?t',
];

test('each table function gives Jena\'s rows', async () => {
  await jena.load(DATA);
  const results = [];
  for (const call of TABLE_PATTERNS) {
    const query = `SELECT * { ${call} }`;
    const [here, there] = await Promise.all([ours(query, [storeOf(DATA)]), jenas(query)]);
    results.push({ call, here: bag(here).join('; ') + here.length, there: there ? bag(there).join('; ') + there.length : 'FAILS' });
  }
  expectCauses(results, {
    ...JENA_FAILS,
    'Jena gives a list twice if it has the member twice': ({ call }) => /^\?l list:index \(\S+ :p\)/u.test(call),
    'Jena does not wait for a later pattern to bind an input': ({ call }) => call.endsWith(':a :t ?t'),
  });
});

test.each([
  '?s :l ?l . ?l list:index (?i ?m)',
  '?s :l ?l LATERAL { SELECT ?l ?m { ?l list:index (?i ?m) } ORDER BY DESC(?i) LIMIT 1 }',
  ':a :t ?t . ?text apf:concat (?t "!") . ?part apf:strSplit (?text ",")',
  '?s :t ?t FILTER(afn:localname(?s) = "a" && afn:evenInteger(2))',
])('a Jena server is still sent %s', async (pattern) => {
  await jena.load(DATA);
  const query = `SELECT * { ${pattern} }`;
  const expected = bag(await jenas(query));
  expect(expected).not.toEqual([]);
  const sources = [{ type: 'sparql', value: jena.url }];
  expect(bag(await ours(query, sources))).toEqual(expected);
  expect((await engine.explain(PREFIX + PREFIXES + query, { sources }, 'physical')).data).not.toMatch(/table-function|filter\(/u);
});

test.each(['never', 'probe'])('what Jena lacks is computed here beside what it has, with lateralEndpoints at %s', async (lateralEndpoints) => {
  await jena.load(DATA);
  const query = `${PREFIXES}SELECT ?s (lat:percentile(?k, 0.5) AS ?middle) (COUNT(?m) AS ?count) {
    ?s :l ?l LATERAL { ?l list:length ?n } ?k lat:series (1 ?n) . ?l list:member ?m } GROUP BY ?s`;
  const [local, remote] = await Promise.all([storeOf(DATA), jena.url]
    .map(source => select(engine, query, { sources: [source], lateralEndpoints })));
  expect([bag(remote), local.length]).toEqual([bag(local), 2]);
});

describe('DuckDB', () => {
  let column;
  beforeAll(async () => {
    const connection = await (await DuckDBInstance.create()).connect();
    column = async sql => (await connection.runAndReadAll(sql)).getRows().map(([value]) => value);
  });

  test.each(['5', '1 2', '2 4 9 4', '-7 0 3 3 3 100 250', '0.1 0.25 7.5', '1e-3 2.5e0 -1e10 4e0'])('has the same percentiles of %s', async (values) => {
    for (const [distinct, fraction] of product([['', 'DISTINCT'], [0, 0.01, 0.25, 0.5, 0.9, 0.95, 0.999, 1]])) {
      const [{ r }] = await ours(`SELECT (lat:percentile(${distinct} ?v, ${fraction}) AS ?r) { VALUES ?v { ${values} } }`);
      const [expected] = await column(`SELECT quantile_cont(${distinct} v::DOUBLE, ${fraction}) FROM unnest([${values.split(' ')}]) t(v)`);
      expect(Math.abs(Number(readTerm(r).text) - expected)).toBeLessThanOrEqual(1e-12 * Math.max(1, Math.abs(expected)));
    }
  });

  test.each(['1 5', '1 10 3', '5 1', '5 -5 -4', '3 3', '3 3 -1', '9007199254740991 9007199254740995 2'])('has the same series for (%s)', async (args) => {
    const expected = await column(`SELECT * FROM generate_series(${args.split(' ')})`);
    expect((await ours(`SELECT ?v { ?v lat:series (${args}) }`)).map(({ v }) => v)).toEqual(expected.map(String));
  });

  test.each([
    ['date', '2020-02-27 2020-03-02', 'P1D', '1 day'],
    ['date', '2020-01-31 2020-06-30', 'P1M', '1 month'],
    ['date', '2020-02-29 2025-01-01', 'P1Y', '1 year'],
    ['date', '2020-03-31 2019-11-01', '-P1M', '-1 month'],
    ['date', '2020-01-01 2020-04-01', 'P1M10D', '1 month 10 days'],
    ['dateTime', '2020-12-31T22:00:00 2021-01-01T03:00:00', 'PT90M', '90 minutes'],
    ['dateTime', '2020-01-01T00:00:00 2019-12-30T00:00:00', '-PT18H', '-18 hours'],
    ['dateTime', '2020-01-02T00:00:00 2020-01-01T00:00:00', 'PT1H', '1 hour'],
  ])('has the same series of each %s in %s by %s', async (type, ends, step, interval) => {
    const format = type === 'date' ? '%Y-%m-%d' : '%Y-%m-%dT%H:%M:%S';
    const bounds = ends.split(' ').map(end => `TIMESTAMP '${end}'`);
    const expected = await column(`SELECT strftime(v, '${format}') FROM generate_series(${bounds}, INTERVAL '${interval}') t(v)`);
    const rows = await ours(`SELECT ?v { ?v lat:series (${typed(type, ends).join(' ')} "${step}"^^xsd:duration) }`);
    expect(rows.map(({ v }) => readTerm(v).text)).toEqual(expected);
  });
});
