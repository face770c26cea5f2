const { parse } = require('@comunica-lateral/actor-query-parse-lateral');
const { analyse, applied } = require('../src/analysis');

const START = 'PREFIX : <urn:> SELECT * { ?s :p ?o ';
const analysisOf = text => analyse(text, parse(text), 'urn:base');

/** The right side with `[…]` around each visible left variable and `(…)!` around each hidden one. */
function marked(right) {
  const text = `${START}${right} }`;
  const { visible, findings } = analysisOf(text);
  const wrap = (ranges, open, close) => ranges.map(({ from, to }) => ({ from, to, insert: open + text.slice(from, to) + close }));
  const changes = [...wrap(visible, '[', ']'), ...wrap(findings.filter(({ isHidden }) => isHidden), '(', ')!')].sort((a, b) => a.from - b.from);
  return applied(text, { changes }).slice(START.length, -2);
}

test.each([
  'LATERAL { [?s] :q ?x ; :r [$o] FILTER([?o] > ?x || EXISTS { [?s] :t "?s" }) } ?s :after ?o',
  'LATERAL { SELECT [?s] ?x { [?s] :q ?x . ?x :r (?o)! } ORDER BY (?o)! }',
  'LATERAL { SELECT [?s] (COUNT((?o)!) AS ?n) { [?s] :q (?o)! } GROUP BY [?s] }',
  'LATERAL { SELECT [?o] (SUM(?x - [?o]) AS ?n) { :a :q ?x } HAVING (SUM(?x - [?o]) > MAX((?s)!)) }',
  'LATERAL { SELECT * { [?s] :q ?x FILTER(?x < (?o)!) } }',
  'LATERAL { SELECT ?x { { SELECT (?s)! ?x { (?s)! :q ?x } } } }',
  'LATERAL { SELECT ?y { (?s)! :q ?x LATERAL { [?x] :r [?s], ?y } } }',
  'SERVICE <loop:> { SELECT ?x { [?s] :q ?x } }',
  'OPTIONAL { LATERAL { ?s :q ?x } }',
])('marks %s', (expected) => {
  expect(marked(expected.replaceAll(/\[([?$]\w)\]|\((\?\w)\)!/gu, '$1$2'))).toBe(expected);
});

test.each([
  ['SELECT ?x { ?s :q ?x } LIMIT 1', 'SELECT ?s ?x { ?s :q ?x } LIMIT 1'],
  ['# { SELECT\nselect distinct?x { ?s :q ?x, "}" }', '# { SELECT\nselect distinct ?s?x { ?s :q ?x, "}" }'],
  ['SELECT ?k (COUNT(*) AS ?n) { ?s :q ?k } GROUP BY ?k', 'SELECT ?s ?k (COUNT(*) AS ?n) { ?s :q ?k } GROUP BY ?s ?k'],
  ['SELECT (COUNT(*) AS ?n) { ?s :q ?k } GROUP BY ?s', 'SELECT ?s (COUNT(*) AS ?n) { ?s :q ?k } GROUP BY ?s'],
  ['SELECT (COUNT(*) AS ?n) { ?s :q ?k }', 'SELECT ?s (COUNT(*) AS ?n) { ?s :q ?k }'],
  ['SELECT * { ?y :q [ :r ?x ] FILTER(?x < ?o) }', 'SELECT ?o ?y ?x { ?y :q [ :r ?x ] FILTER(?x < ?o) }'],
  ['SELECT ?x { { SELECT ?y { ?y :r 1 } } { SELECT ?x { ?s :q ?x } } }', 'SELECT ?s ?x { { SELECT ?y { ?y :r 1 } } { SELECT ?s ?x { ?s :q ?x } } }'],
])('the fix for %j gives %j', (right, expected) => {
  const text = `${START}LATERAL { ${right} } }`;
  expect(applied(text, analysisOf(text).findings[0].fix)).toBe(`${START}LATERAL { ${expected} } }`);
});

test('there is no fix if projecting the variable would be an error', () => {
  expect(analysisOf(`${START}LATERAL { SELECT ?x { BIND(1 AS ?o) BIND(?o AS ?x) } } }`).findings.map(({ fix }) => fix)).toEqual([undefined, undefined]);
});

test.each([
  ['OPTIONAL {\n LATERAL { ?s :q ?x } }', 'OPTIONAL {\n LATERAL'],
  ['LATERAL { SELECT ?s ?key (COUNT(*) AS ?n) { ?s :q ?key } }', '?key'],
])('the warning for %j is at %j', (right, place) => {
  const text = `${START}${right} }`;
  expect(analysisOf(text).findings.map(({ from, to }) => [from, text.slice(from, to)])).toEqual([[text.indexOf(place), place]]);
});
