const { toSparql } = require('../../src');
const { join } = require('../../src/build');
const { seal } = require('../../src/seal');
const { compact, patternOf, queryOf, sse } = require('../support');

test('a sealed query is printed with a line for each clause and an indent for each group', () => {
  const query = queryOf('SELECT ?s { ?s ?p ?o LATERAL { SELECT ?o { ?o ?q 1 } ORDER BY ?q LIMIT 2 } }');
  expect(toSparql(seal(query, clause => clause)).split('\n')).toEqual([
    'SELECT ?s',
    'WHERE {',
    '  ?s ?p ?o .',
    '  LATERAL {',
    '    SELECT ?o',
    '    WHERE {',
    '      ?o ?q 1 .',
    '    }',
    '    ORDER BY ASC(?q)',
    '    LIMIT 2',
    '  }',
    '}',
  ]);
});

test.each([
  `SELECT DISTINCT ?s (COUNT(DISTINCT ?o) AS ?n) FROM :g FROM NAMED :h { LATERAL { ?s :p+/^:q|!:r ?o } }
    GROUP BY ?s HAVING (MAX(?o) > 1) ORDER BY DESC(?n) OFFSET 1`,
  `SELECT REDUCED * { LATERAL { { GRAPH ?g { ?s ?p "a\\"b"@en } } UNION { SERVICE SILENT :e { } }
    OPTIONAL { ?s ?p ?x FILTER NOT EXISTS { } } MINUS { VALUES ?s { UNDEF } } } }`,
  'ASK { { ?s :p ?o FILTER(?x) } LATERAL { ?o :q ?x } }',
  'ASK { ?s :p ?o { ?o :q ?x LATERAL { BIND(?s AS ?y) } } }',
  'ASK { ?s :p ?o LET (?o := 1) SERVICE <loop:> { SELECT ?x { ?s :q ?x } } }',
  'CONSTRUCT { ?s :p ?o } { ?s ?p <<( ?a ?b ?o )>> LATERAL { FILTER(?o IN (1, -2.5) || -?o < 3) } } LIMIT 1',
  'DESCRIBE ?s :a { ?s ?p ?o LATERAL { } }',
  'DELETE { ?s ?p ?o } INSERT { GRAPH :g { ?s ?p 1 } } USING :h WHERE { ?s ?p ?o LATERAL { } }',
  'LOAD SILENT :d INTO GRAPH :g ; COPY DEFAULT TO :g ; CLEAR ALL',
  '',
])('"%s" is printed as a text that parses to the same algebra', (text) => {
  expect(sse(queryOf(toSparql(queryOf(text))))).toBe(sse(queryOf(text)));
});

test.each([
  ['a bare pattern', patternOf('?s :p ?o'), 'SELECT * WHERE { ?s :p ?o . }'],
  ['a projection of no variable', { type: 'project', variables: [], input: patternOf('?s :p ?o') },
    'SELECT (1 AS ?none_1) WHERE { ?s :p ?o . }'],
  ['a union of no branch', { type: 'union', input: [] }, 'SELECT * WHERE { { FILTER (false) } }'],
  ['a grouping without a projection', patternOf('SELECT ?s { ?s :p ?o } GROUP BY ?s').input, 'SELECT ?s WHERE { ?s :p ?o . } GROUP BY ?s'],
])('%s, which no text parses to, gets an equivalent query', (_, algebra, expected) => {
  expect(compact(toSparql(algebra))).toBe(expected);
});

test('an unknown operation is refused', () => {
  expect(() => toSparql(join(patternOf('?s :p ?o'), { type: 'search' })))
    .toThrow('Cannot print an operation of type search inside a pattern.');
});
