const four = require('@comunica-lateral/comunica-4');
const five = require('@comunica-lateral/query-sparql-lateral');
const { ENGINES } = require('./support/engines');
const { PREFIX, select, storeOf } = require('./support/rows');

describe.each([['Comunica 5', five], ['Comunica 4', four]])('%s', (version, { parse }) => {
  const engine = ENGINES[version]();
  const run = query => select(engine, query, { sources: [storeOf(':a :p 1 ; :lateral "LATERAL { }" .')] });

  test('the left side is all since the brace, but for FILTERs', () => {
    expect(parse('SELECT * { ?a ?b ?c FILTER(?d) OPTIONAL { } LATERAL { ?c ?b ?d } }')).toMatchObject({
      type: 'project',
      input: { type: 'filter', input: { type: 'lateral', input: [{ type: 'leftjoin' }, { type: 'bgp' }] } },
    });
  });

  test.each([
    '?s :p ?o lateral{BIND(?o AS ?x)}',
    '?s :p ?o .LaTeRaL#} comment\r\n\t{ BIND(?o AS ?x) } .',
    '{?s :p ?o}LATERAL{BIND(?o AS $x)}',
    '?s :p ?o, 1LATERAL{BIND(?o AS ?x)}',
    '?s :p ?o ; :lateral "LATERAL { }", \'\'\'LATERAL { }\'\'\' LATERAL { BIND(?o AS ?x) } # LATERAL {',
    '?lateral :p ?o FILTER(?o != <http://example.org/#LATERAL> && !sameTerm(?o, "LATERAL"@lateral)) LATERAL { BIND(?o AS ?x) }',
  ])('the keyword is found in %j', async (pattern) => {
    expect(await run(`SELECT ?x { ${pattern}\n}`)).toEqual([{ x: '1' }]);
  });

  test('a byte-order mark and the default prefixes are accepted', async () => {
    expect(await engine.queryBoolean('\uFEFFASK { LATERAL { FILTER(isIRI(rdfs:label)) } }', { sources: [] })).toBe(true);
  });

  test.each([
    ['BIND(1 AS ?o)', 'BIND at line 3, column 21 assigns ?o'],
    ['VALUES ?o { 1 }', 'VALUES at line 3, column 18 assigns ?o'],
    ['VALUES (?x ?o) { (1 2) }', 'VALUES at line 3, column 22 assigns ?o'],
    ['SELECT (1 AS ?o) { }', 'AS at line 3, column 24 assigns ?o'],
    ['SELECT ?o { } GROUP BY (1 AS ?o)', 'AS at line 3, column 40 assigns ?o'],
    ['SELECT * { { BIND(1 AS ?o) } }', 'BIND at line 3, column 34 assigns ?o'],
    ['LATERAL { } OPTIONAL { BIND(1 AS ?s) }', 'BIND at line 3, column 44 assigns ?s'],
  ])('a scope error in %s names the clause, its place and the variable', (right, message) => {
    expect(() => parse(`${PREFIX}SELECT * { ?s :p ?o\r\nLATERAL { ${right} } }`)).toThrow(message);
  });

  test('a sub-select may assign a left variable that it hides', async () => {
    expect(await run('SELECT ?o ?x { ?s :p ?o LATERAL { SELECT ?x { BIND(5 AS ?o) BIND(?o AS ?x) } } }')).toEqual([{ o: '1', x: '5' }]);
  });

  test.each([
    ['SELECT ?s ?x { ?s :p ?y } GROUP BY ?s (?y AS ?x)', '1'],
    ['SELECT ?s ?x { ?s :p ?y } GROUP BY ?s (2 AS ?x)', '2'],
    ['SELECT ?s (COUNT(*) AS ?x) { ?s ?q ?y } GROUP BY ?s (7)', '2'],
  ])('a lone term can be a group key: %s', async (right, x) => {
    expect(await run(`SELECT ?x { ?s :p ?o LATERAL { ${right} } }`)).toEqual([{ x }]);
  });

  test('a stray character is an error with its line and column', () => {
    expect(() => parse('SELECT * {\nLATERAL { § } }')).toThrow('line 2, column 11');
  });

  test('a syntax error points into the user\'s text', () => {
    const attempt = () => parse('SELECT * {\nLATERAL { } LATERAL ?oops }');
    expect(attempt).toThrow(/line 2.*\?oops/su);
    expect(attempt).not.toThrow(/SERVICE|urn:/u);
  });
});
