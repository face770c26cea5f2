// Range indexes, in all the spellings that they see through, on values at the edges of each type.
const fc = require('fast-check');
const { ENGINES } = require('../support/engines');
const { bag, PREFIX, select, storeOf, XSD } = require('../support/rows');
const { TERMS } = require('./terms');

const engine = ENGINES['Comunica 5']();
const OPTIONS = { numRuns: Number(process.env.LATERAL_RUNS ?? 300), seed: Number(process.env.LATERAL_SEED ?? 41), endOnFailure: true };
const PREFIXES = `PREFIX xsd: <${XSD}>\n`;

const typed = (type, texts) => texts.split(' ').map(text => `"${text}"^^xsd:${type}`);
const SMALL = ['-3', '0', '1', '2', '3', '5', '8', '13'];
const TENTHS = ['0.1', '0.2', '0.3', '0.30000000000000004', '0.4', '0.7', '1.0', '-0.1'];
const LENGTHS = [...typed('dayTimeDuration', 'PT0S PT1H PT12H P1D -P1D PT0.0001S'), ...typed('duration', 'P1M P30D')];

/** Each pool has the values that are compared, and the steps that are added to them. */
const POOLS = [
  [SMALL, SMALL],
  [TENTHS, TENTHS],
  [TENTHS.map(text => `${text}e0`), [...TENTHS, '1e16']],
  [[...SMALL, ...TENTHS, '2e0', ...typed('float', '0.1 0.3 16777216'), '16777217', ...typed('double', 'NaN INF -INF -0')], ['1', '0.2', ...TERMS.doubles]],
  [['9007199254740991', '9007199254740992', '9007199254740993', '2251799813685247', '2251799813685249', '9007199254740992e0'], ['1', '2', '0.5']],
  [typed('dateTime', '2020-01-30T23:00:00Z 2020-01-31T01:00:00Z 2020-01-31T02:00:00+01:00 2020-01-31T00:00:00 2020-02-29T00:00:00Z ' +
  '2020-02-29T01:00:00Z 2020-01-31T01:00:00.0001Z 2020-01-31T01:00:00.00000000001Z'), LENGTHS],
  [typed('date', '2020-01-30 2020-01-31 2020-01-31+14:00 2020-01-30-12:00 2020-02-01Z 2020-02-29 2020-03-01+02:00'), LENGTHS],
  [typed('time', '00:30:00 01:30:00 12:00:00 23:30:00 23:30:00-02:00'), LENGTHS],
  [[...LENGTHS, ...TERMS.durations], LENGTHS],
  [[...SMALL, ...Object.values(TERMS).flat().filter(term => term !== 'UNDEF')], ['1', ...LENGTHS]],
];

const pick = (options, freq) => freq ? fc.option(fc.constantFrom(...options), { freq }) : fc.noBias(fc.constantFrom(...options));

// A solution has `?v`, `?w` and `?n`, and a left row has `?x`, `?y` and the step `?d`. STEP stands for a constant.
const SIDES = [
  ['?v', '?x'], ['?w', '?y'], ['?w', '?x'], ['?v', '?x - ?d'], ['?v', '?x + STEP'], ['?x - ?v', '?d'], ['?v - ?x', 'STEP'], ['?v + ?d', '?x'],
  ['?v - STEP', '?x'], ['?d + ?v', '?y'], ['?y - ?w', 'STEP'], ['?x - (?v + ?d)', 'STEP'], ['?d - ?v', '?x'], ['?v + ?x', '?d'],
  ['ABS(?v - ?x)', '?d'], ['?gap', '?d'], ['?v', '?from'], ['?v * 2', '?x'], ['?v * ?x', '?d'], ['(?x - ?v) / 3', '?d'],
  ['-0.1 * (?v + ?d)', '?x'], ['?v / 7e0 - ?x', 'STEP'], ['?v / ?x', 'STEP'], ['(?v - ?x) / ?d', '?y'], ['?d - ?x * (?y - ?v)', '1'],
  ['-(?v - ?x)', '?d'], ['ABS(?x - ?v) / 3', '?d'], ['ABS(?v - ?x) - 0.2', 'STEP'], ['2e0 * ABS(?gap)', '?y'],
  ['(?x - ?v) / STEP', '1.5'], ['(?v - ?x) / ?d', '-1'], ['?v * ?d', 'STEP'], ['?x + ?v * 2', '?y'], ['?n * ?d', '?x - ?y'],
];
const comparison = fc.tuple(pick(SIDES), pick(['<', '<=', '>', '>=', '<', '<=', '>', '>=', '=']), fc.boolean(), pick(['%', '%', '%', '!(%)', '!(!(%))', 'EXISTS { FILTER(%) }']))
  .map(([sides, operator, isSwapped, form]) => form.replace('%', (isSwapped ? sides.toReversed() : sides).join(` ${operator} `)));
const condition = fc.oneof(
  { weight: 6, arbitrary: comparison },
  fc.tuple(comparison, comparison).map(([a, b]) => `!(${a} || ${b})`),
  pick(['?v < ?x || ?v = ?x', '?x = ?v || ?x < ?v', '?v > ?x || (?x = ?v && ?w < ?y)', '(?w >= ?y && ?v = ?x) || ?v < ?x', '!(?v < ?x || ?v = ?x)']),
  pick(['?v != ?x', '!(?w != ?y)', '?key = ?k', 'EXISTS { ?m :key ?k }', 'NOT EXISTS { ?m :n 1 }', 'BOUND(?gap)', '!(?v NOT IN (?x, ?y))']),
);
const BINDS = 'BIND(?x - ?v AS ?gap) BIND(?x - ?d AS ?from)';
const PATTERNS = [
  `?m :v ?v ; :w ?w ; :n ?n ; :key ?key ${BINDS}`,
  `?m :key ?k ; :v ?v ; :n ?n OPTIONAL { ?m :w ?w } ${BINDS}`,
  'BIND(?x - ?d AS ?from) { ?m :v ?v BIND(?x - ?v AS ?gap) } { ?m :w ?w FILTER(?w >= ?y) } ?m :n ?n',
];
const DISTANCES = [
  '?v', '?w', '?gap', '?v - ?x', '?x + ?v', 'ABS(?v - ?x)', 'ABS(?gap) / ?d', '(?v - ?x) * (?v - ?x) + (?w - ?y) * (?w - ?y)', '?v * ?x - ?w',
  'IF(?v > ?x, ?v - ?x, ?x - ?v)', '-(?v + ?d - ?x)',
];
const HEAD = 'SELECT ?k ?x ?y ?d';
const wrapper = fc.oneof(
  pick([
    where => where,
    where => `FILTER EXISTS { ${where} }`,
    where => `${HEAD} (COUNT(*) AS ?all) (COUNT(?w) AS ?some) (MIN(?m) AS ?low) (MAX(STR(?w)) AS ?high) { ${where} } GROUP BY ?k ?x ?y ?d`,
    where => `${HEAD} (SUM(?n) AS ?sum) (AVG(?n) AS ?mean) (SUM(xsd:double(?n) / 3) AS ?thirds) (SUM(?v) AS ?own) { ${where} } GROUP BY ?k ?x ?y ?d`,
  ]),
  pick([
    where => `${HEAD} (COUNT(*) AS ?all) (COUNT(?m) AS ?some) (SUM(?n) AS ?sum) { OPTIONAL { ${where} } } GROUP BY ?k ?x ?y ?d`,
    where => `${HEAD} ?m { OPTIONAL { ${where} } } ORDER BY DESC(?v) ?m LIMIT 2`,
  ]),
  fc.tuple(pick(DISTANCES), pick(['ASC', 'ASC', 'DESC']), pick([1, 3, 12]))
    .map(([distance, way, limit]) => where => `${HEAD} ?m { ${where} } ORDER BY ${way}(${distance}) ?m LIMIT ${limit}`),
);
const rowsOf = (...cells) => fc.array(fc.tuple(...cells), { minLength: 16, maxLength: 28 });
const ADDENDS = [LENGTHS, ['1', '2', '-7'], ['1', '2.5', '0.01'], ['1', '9007199254740993', '1e-1', '-1e16', '"0.7"^^xsd:float']];

const examples = fc.tuple(pick(POOLS), pick(ADDENDS)).chain(([[pool, steps], addends]) => fc.record({
  items: rowsOf(pick([':a', ':b']), pick(pool, 20), pick(pool, 20), pick(addends)),
  left: rowsOf(pick([':a', ':b'], 20), pick(pool, 20), pick(pool, 20), pick(steps, 20)),
  right: fc.tuple(wrapper, pick(PATTERNS), fc.array(condition, { maxLength: 3 }), pick(steps)).map(([wrap, pattern, conditions, step]) =>
    wrap(`${pattern} ${conditions.map(each => `FILTER(${each.replaceAll('STEP', `(${step})`)})`).join(' ')}`)),
}));

const FEATURES = {
  'a moved term': /by binary search \(\?x - \?v\).*rows indexed/u,
  'a negation': /by binary search !.*rows indexed/u,
  'a second key': /by segment tree.*rows indexed/u,
  'a distance': /by k-d tree.*rows indexed/u,
  'an OPTIONAL': /optional, grouped.*rows indexed/u,
  'sums': /range-join.*SUM.*rows indexed/u,
};

test('an index gives what a test of each solution gives, and in the order of the plain loop', async () => {
  const missing = new Set(Object.keys(FEATURES));
  await fc.assert(fc.asyncProperty(examples, async ({ items, left, right }) => {
    const data = items.flatMap((values, at) => values.map((value, column) => value ? `:m${at} :${['key', 'v', 'w', 'n'][column]} ${value} .` : ''));
    const sources = [storeOf(PREFIXES + data.join(' '))];
    const table = left.map(row => `(${row.map(cell => cell ?? 'UNDEF').join(' ')})`).join(' ');
    const query = `${PREFIXES}SELECT * { VALUES (?k ?x ?y ?d) { ${table} } LATERAL { ${right} } }`;
    const rows = await select(engine, query, { sources });
    // The general path rewrites nothing, and has each leaf read by Comunica. Without memory, the prepared path builds no index.
    expect(bag(rows)).toEqual(bag(await select(engine, query, { sources, lateralPath: 'general' })));
    expect(rows).toEqual(await select(engine, query, { sources, lateralMemory: 0 }));
    const { data: plan } = missing.size > 0 ? await engine.explain(PREFIX + query, { sources }, 'physical') : {};
    missing.forEach(name => FEATURES[name].test(plan) && missing.delete(name));
  }), { ...OPTIONS, includeErrorInReport: true });
  expect([...missing]).toEqual([]);
});
