const { parse } = require('@comunica-lateral/actor-query-parse-lateral');
const { diagnose } = require('../src/diagnosis');

// In each text, » marks the true place of the error.
test.each([
  ['SELECT ?s\n  »?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?s', '?p is not a key of the GROUP BY'],
  ['SELECT ?s (STR(»?p) AS ?n) { ?s ?p ?o } GROUP BY ?s', '?p is not a key of the GROUP BY'],
  ['SELECT (COUNT(?o) AS ?n) (STR(»?o) AS ?x) { ?s ?p ?o } GROUP BY ?s', '?o is not a key of the GROUP BY'],
  ['SELECT * { ?s ?p ?o FILTER »NOT EXIST { } }', 'Write NOT EXISTS'],
  ['SELECT * { ?s ?p ?o FILTER(?o > 1 »AND ?o < 3) }', 'Write &&'],
  ['SELECT * { ?s ?p ?o FILTER(?o =»= 1) }', 'a single ='],
  ['SELECT * { VALUES ?x { 1 »?y } }', 'VALUES takes only'],
  ['SELECT * { ?s ?p ?o } ORDER BY ?s »DESC', 'ORDER BY DESC(?x)'],
  ['SELECT * { ?s ?p ?o } LIMIT 1 »ORDER BY ?s', 'comes before LIMIT'],
  ['»@prefix x: <x:> . ASK { }', 'Write PREFIX'],
  ['SELECT »* { ?s ?p ?o } GROUP BY ?s', 'SELECT * cannot be used with GROUP BY'],
  ['SELECT ?s { ?s ?p ?o\n  FILTER(»COUNT(?o) > 1) }', 'write HAVING'],
  ['SELECT (SUM(»COUNT(?a)) AS ?x) { ?a ?b ?c }', 'within an aggregate'],
  ['SELECT (1 AS ?n)\n  (2 AS »?n) { }', 'already has a column ?n'],
  ['SELECT * { { BIND(1 AS ?c) } ?a ?b ?c\n  BIND(1 AS »?c) }', '?c is in scope already'],
  ['SELECT * { VALUES (?a ?b) { ("a"@en 2)\n  (<<( :a :b :c )>> "1"^^:t) »(UNDEF) (1 2) } }', 'has 1 value for 2 variables'],
  ['SELECT * { VALUES (?a) { (1) } VALUES (?a ?b) { »(1 2 3) } }', 'has 3 values for 2 variables'],
  ['SELECT * { _:a ?p ?o . _:a ?q ?r\n  OPTIONAL { »_:a ?x ?y } }', '_:a is used in two basic graph patterns'],
  ['INSERT DATA { _:a :p _:a } ;\nINSERT DATA { :b :p »_:a }', 'two INSERT DATA'],
  ['DELETE { »[] :p ?o } WHERE { ?s :p ?o }', 'Blank nodes are not allowed'],
  ['SELECT * { ?s ?p »"a"@en--up }', 'neither ltr nor rtl'],
  ['SELECT * { ?s »<relative> ?o }', 'has no BASE'],
  ['SELECT * { ?s ?p ?o\n  »?a ?b ?c }', 'A dot is missing'],
  ['SELECT * { ?s :p ?o »:q ?r }', 'or a semicolon'],
  ['SELECT ?a», ?b { ?a ?b ?c }', 'not with commas'],
  ['SELECT ?a { ?a ?b ?c } ORDER BY DESC(?a)», ?b', 'not with commas'],
  ['SELECT ?a »COUNT(?b) AS ?n { ?a ?b ?c }', 'parentheses around both'],
  ['SELECT ?a »AS ?n { ?a ?b ?c }', 'parentheses around both'],
  ['SELECT (COUNT(?b)») { ?a ?b ?c }', 'needs a name'],
  ['SELECT ?a { ?a ?b ?c FILTER »?c > 1 }', 'in parentheses'],
  ['SELECT ?a { ?a»\u00A0?b ?c }', 'a no-break space (U+00A0)'],
  ['SELECT ?a { ?a »\u200B?b ?c }', 'invisible character (U+200B)'],
  ['SELECT ?a { ?a ?b »“x” }', 'typographic quote'],
])('%j says %j', (marked, cause) => {
  const text = marked.replace('»', '');
  let error;
  try {
    parse(text, { prefixes: { '': 'urn:x:' }, lateralAllQueries: true });
  } catch (thrown) {
    error = thrown;
  }
  expect(diagnose(text, error)).toMatchObject({ from: marked.indexOf('»'), cause: expect.stringContaining(cause) });
});
