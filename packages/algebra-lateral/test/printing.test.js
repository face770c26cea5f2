const { parse } = require('@comunica-lateral/actor-query-parse-lateral');
const { toSparql, toSse } = require('../src');

const sse = query => toSse(parse(query)).replaceAll(/\s+/gu, ' ');

test('SSE has the lateral node with its two sides', () => {
  expect(sse('SELECT ?s { ?s ?p ?o LATERAL { SELECT ?o { ?o ?q 1 } LIMIT 2 } }'))
    .toBe('(project (?s) (lateral (bgp (triple ?s ?p ?o)) (slice _ 2 (project (?o) (bgp (triple ?o ?q 1))))))');
});

test('the empty group is dropped from a join, but stays as a left side', () => {
  expect(sse('ASK { { } LATERAL { ?s ?p ?o } { } }')).toBe('(ask (lateral (table unit) (bgp (triple ?s ?p ?o))))');
});

const REQUESTS = [
  ['SELECT DISTINCT ?s (COUNT(DISTINCT ?o) AS ?n) FROM <a:g> { LATERAL { ?s <a:p>+/^<a:q>|!<a:r> ?o } } GROUP BY ?s HAVING (MAX(?o) > 1) ORDER BY DESC(?n) OFFSET 1',
    ['distinct', 'group', 'order', 'path', 'filter', 'extend', 'slice', 'count']],
  ['SELECT REDUCED * { LATERAL { { GRAPH ?g { ?s ?p "a\\"b"@en } } UNION { SERVICE SILENT <a:e> { } } OPTIONAL { ?s ?p ?x FILTER NOT EXISTS { } } MINUS { VALUES ?s { UNDEF } } } }',
    ['reduced', 'union', 'graph', 'service', 'leftjoin', 'minus', 'table']],
  ['CONSTRUCT { ?s <a:p> ?o } { ?s ?p <<( ?a ?b ?o )>> LATERAL { FILTER(?o IN (1, -2.5) || -?o < 3) } } LIMIT 1', ['construct']],
  ['DESCRIBE ?s <a:a> { ?s ?p ?o LATERAL { } }', ['describe']],
  ['DELETE { ?s ?p ?o } INSERT { GRAPH <a:g> { ?s ?p 1 } } USING <a:h> WHERE { ?s ?p ?o LATERAL { } } ; LOAD SILENT <a:d> INTO GRAPH <a:g> ; COPY DEFAULT TO <a:g>', ['lateral']],
];

test.each(REQUESTS)('%s prints as SSE, and as SPARQL that parses to the same algebra', (query, operators) => {
  operators.forEach(operator => expect(sse(query)).toContain(`(${operator}`));
  expect(sse(toSparql(parse(query)))).toBe(sse(query));
});
