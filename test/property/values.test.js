// With Comunica's values, the prepared path has shortcuts, and the general path leaves everything to Comunica.
// With the standard ones, the paths differ in how they sort and how they call Comunica's functions.
const fc = require('fast-check');
const { ENGINES, VERSIONS } = require('../support/engines');
const { PREFIX, storeOf } = require('../support/rows');

const KINDS = [
  ['0', '1', '-3', '10', '"01"^^xsd:integer', '"7"^^xsd:int', '999999999999999', '9007199254740993', '1.5', '1.0', '2e0', '"INF"^^xsd:double'],
  ['"a"', '"B"', '"é"', '"b"', '""', '"10"'],
  ['"a"@en', '"B"@en', '"a"@fr'],
  ['"2020-01-01T00:00:00Z"^^xsd:dateTime', '"2020-01-01T01:00:00+02:00"^^xsd:dateTime', '"2019-12-31T23:30:00"^^xsd:dateTime'],
  ['"2020-01-01"^^xsd:date', '"2020-01-01+10:00"^^xsd:date', '"1999-05-05"^^xsd:date'],
  ['true', 'false'],
  [':a', ':B', 'UNDEF'],
];
const ANY = [...KINDS.flat(), '"NaN"^^xsd:double', '"x"^^xsd:integer', '"x"^^:type'];

const column = values => fc.array(fc.constantFrom(...values), { maxLength: 7 });
const ofOneKind = fc.constantFrom(...KINDS).chain(values => column([...values, 'UNDEF']));

const { expression } = fc.letrec(tie => ({
  leaf: fc.constantFrom('?x', '?y', '?x', '?y', '1', '"a"', 'true', 'BOUND(?x)'),
  infix: fc.tuple(tie('expression'), fc.constantFrom('&&', '||', '<', '>', '<=', '>=', '=', '!=', '+', '/'), tie('expression'))
    .map(parts => `(${parts.join(' ')})`),
  call: fc.tuple(fc.constantFrom('!', 'STR', 'xsd:integer', 'COALESCE', 'IF'), tie('expression'), tie('expression'), tie('expression'))
    .map(([name, ...args]) => `(${name}(${args.slice(0, { COALESCE: 2, IF: 3 }[name] ?? 1).join(', ')}))`),
  expression: fc.oneof({ maxDepth: 3 }, tie('leaf'), tie('infix'), tie('infix'), tie('call')),
}));

const SETUPS = VERSIONS.flatMap(version => ['comunica', 'standard'].map(values => [version, values]));

describe.each(SETUPS)('on %s, with %s values, the two paths agree', (version, lateralValues) => {
  const engine = ENGINES[version]();

  async function compare(right) {
    const [prepared, general] = await Promise.all(['prepared', 'general'].map(async (lateralPath) => {
      const stream = await engine.queryBindings(`${PREFIX}SELECT * { LATERAL { ${right} } }`, { sources: [storeOf('')], lateralPath, lateralValues });
      return (await stream.toArray())
        .map(row => [...row].map(([{ value }, term]) => [value, term.value, term.language, term.datatype?.value]));
    }));
    expect(prepared).toEqual(general);
  }
  const check = (seed, ...parts) => fc.assert(fc.asyncProperty(...parts), { seed, numRuns: 200 });

  test('on expressions', () => check(1, column(ANY), column(ANY), expression, (xs, ys, formula) =>
    compare(`VALUES ?x { ${xs.join(' ')} } VALUES ?y { ${ys.join(' ')} } { } BIND(${formula} AS ?z) OPTIONAL { BIND(1 AS ?passed) FILTER(${formula}) }`)));

  test('on the order of any two terms', () => check(2, fc.constantFrom(...ANY), fc.constantFrom(...ANY), (a, b) =>
    compare(`SELECT ?x { VALUES ?x { ${a} ${b} } } ORDER BY ?x LIMIT 1`)));

  test('on a top-k and a full sort', () => check(3, ofOneKind, fc.constantFrom('ASC', 'DESC'), fc.nat(3), fc.nat(4), (xs, way, offset, limit) =>
    compare(`SELECT * { VALUES ?x { ${xs.join(' ')} } } ORDER BY ${way}(?x) OFFSET ${offset} LIMIT ${limit}`)));

  const aggregate = fc.constantFrom('COUNT', 'SUM', 'SUM', 'AVG', 'MIN', 'MAX', 'SAMPLE', 'GROUP_CONCAT');
  test('on aggregates', () => check(4, fc.oneof(ofOneKind, column(KINDS[0]), column(ANY)), aggregate, fc.constantFrom('', 'DISTINCT'), fc.constantFrom('?x', '?x + 1'),
    (xs, name, distinct, argument) => compare(`SELECT (${name}(${distinct} ${argument}) AS ?z) { VALUES ?x { ${xs.join(' ')} } }`)));
});
