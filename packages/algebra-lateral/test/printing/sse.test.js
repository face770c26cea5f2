const { toSse } = require('../../src');
const { patternOf, queryOf, sse } = require('../support');

const BGP = '(bgp (triple ?s :p ?o))';

test.each([
  ['?s :p ?o LATERAL { SELECT ?o { ?o :q 1 } LIMIT 2 }', `(lateral ${BGP} (slice _ 2 (project (?o) (bgp (triple ?o :q 1)))))`],
  ['{ } LATERAL { ?s :p ?o } { }', `(lateral (table unit) ${BGP})`],
  ['{ ?s :p ?o } UNION { } UNION { }', `(union (union ${BGP} (table unit)) (table unit))`],
  ['OPTIONAL { ?s :p ?o FILTER NOT EXISTS { } } MINUS { }', `(minus (leftjoin (table unit) ${BGP} (notexists (table unit))) (table unit))`],
  ['GRAPH ?g { SERVICE SILENT :e { ?s :p ?o } }', `(graph ?g (service silent :e ${BGP}))`],
  ['VALUES (?a ?b) { (1 UNDEF) }', '(table (vars ?a ?b) (row (?a 1)))'],
  ['BIND(:f(-?a) AS ?b) FILTER(sameTerm(?a, ?b))', '(filter (sameTerm ?a ?b) (extend ((?b (:f (- ?a)))) (table unit)))'],
  ['?s :p+/^:q|!:r ?o', '(path ?s (alt (seq (path+ :p) (reverse :q)) (notoneof :r)) ?o)'],
  ['SELECT REDUCED ?s { ?s :p ?o } ORDER BY DESC(?o) OFFSET 1', `(slice 1 _ (reduced (project (?s) (order ((desc ?o)) ${BGP}))))`],
])('the pattern %s', (group, expected) => {
  expect(sse(patternOf(group))).toBe(expected);
});

test.each([
  ['COUNT(*)', '(count)'],
  ['SUM(DISTINCT ?o)', '(sum distinct ?o)'],
  ['GROUP_CONCAT(?o; SEPARATOR = ",")', '(group_concat (separator ",") ?o)'],
])('the aggregate %s', (aggregate, expected) => {
  const group = patternOf(`SELECT (${aggregate} AS ?n) { ?s :p ?o } GROUP BY ?s`).input.input;
  expect(sse(group)).toBe(`(group (?s) ((?${group.aggregates[0].variable.value} ${expected})) ${BGP})`);
});

test.each([
  ['ASK FROM :g FROM NAMED :h { LATERAL { } }', '(dataset (:g (named :h)) (ask (lateral (table unit) (table unit))))'],
  ['CONSTRUCT { ?s :q 1 } { ?s :p ?o }', `(construct ((triple ?s :q 1)) ${BGP})`],
  ['DESCRIBE ?s :a { ?s :p ?o }', `(describe (?s :a) ${BGP})`],
  ['DELETE { ?s :p ?o } INSERT { GRAPH :g { ?s :p 1 } } WHERE { ?s :p ?o }',
    `(modify (delete (triple ?s :p ?o)) (insert (quad :g ?s :p 1)) ${BGP})`],
  ['LOAD SILENT :d INTO GRAPH :g ; COPY DEFAULT TO :g', '(update (load silent :d :g) (copy default :g))'],
  ['', '(update)'],
])('the request "%s"', (text, expected) => {
  expect(sse(queryOf(text))).toBe(expected);
});

test('a list that is longer than 100 characters gets a line for each child', () => {
  const long = `"${'a'.repeat(60)}"`;
  expect(toSse(patternOf(`SELECT ?s { ?s ?p ${long} LATERAL { ?s ?q ${long} } } LIMIT 2`)).split('\n')).toEqual([
    '(slice _ 2',
    '  (project',
    '    (?s)',
    '    (lateral',
    `      (bgp (triple ?s ?p ${long}))`,
    `      (bgp (triple ?s ?q ${long})))))`,
  ]);
});

test('an unknown operation is refused', () => {
  expect(() => toSse({ type: 'search' })).toThrow('Cannot print an operation of type search.');
});
