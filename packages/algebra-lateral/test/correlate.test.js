const { correlate, hiddenLeftVariables } = require('../src/correlate');
const { patternOf, queryOf, sse } = require('./support');

describe('correlate', () => {
  test('renames a variable that a sub-select hides, and remembers its name', () => {
    const { pattern, names } = correlate({ pattern: patternOf('?s :p ?o LATERAL { SELECT ?s ?x { ?s :q ?x . ?x :r ?o } }') });
    expect(sse(pattern)).toBe(sse(patternOf('?s :p ?o LATERAL { SELECT ?s ?x { ?s :q ?x . ?x :r ?o_1 } }')));
    expect(names).toEqual({ o_1: 'o' });
  });

  test('gives the hidden variables of two sub-selects different names, and avoids names in use', () => {
    const { pattern } = correlate({ pattern: patternOf('{ SELECT ?s { ?s :p ?o } } LATERAL { SELECT ?o_1 { ?o_1 :q ?o } }') });
    expect(sse(pattern)).toBe(sse(patternOf('{ SELECT ?s { ?s :p ?o_2 } } LATERAL { SELECT ?o_1 { ?o_1 :q ?o_3 } }')));
  });

  test('does not rename what only the outermost SELECT leaves out', () => {
    const query = queryOf('SELECT DISTINCT ?s { ?s :p ?o LATERAL { ?o :q ?x } } LIMIT 1');
    expect(sse(correlate({ pattern: query }).pattern)).toBe(sse(query));
  });

  test('tells the argument of an aggregate from an alias of the same name', () => {
    const { pattern } = correlate({ pattern: queryOf('SELECT (SUM(?v) AS ?v) { LATERAL { ?k :v ?v } } ORDER BY ?v') });
    expect(sse(pattern)).toBe(sse(queryOf('SELECT (SUM(?v_1) AS ?v) { LATERAL { ?k :v ?v_1 } } ORDER BY ?v')));
  });

  test('tells a grouped variable from one of its name in a trailing VALUES, unless it is a key', () => {
    const query = name => `SELECT ?k (SUM(${name}) AS ?sum) { LATERAL { ?k :v ${name} } } GROUP BY ?k VALUES (?k ?v) { (:a 1) }`;
    expect(sse(correlate({ pattern: queryOf(query('?v')) }).pattern)).toBe(sse(queryOf(query('?v_1'))));
  });

  test.each([
    ['a pattern', '?o :q ?x', ['o']],
    ['a filter', 'FILTER(?s != ?o)', ['s', 'o']],
    ['an EXISTS', 'FILTER EXISTS { ?s :q ?x }', ['s']],
    ['a sub-select that projects one of them', 'SELECT ?s { ?s :q ?o }', ['s']],
    ['no place', '?a :q ?b', []],
  ])('notes the left variables that the right side uses in %s', (_, right, correlated) => {
    expect(correlate({ pattern: patternOf(`?s :p ?o LATERAL { ${right} }`) }).pattern.correlated).toEqual(correlated);
  });

  test('correlates an inner LATERAL with the outer left side too', () => {
    const { pattern } = correlate({ pattern: patternOf('?s :p ?o LATERAL { ?a :q ?b LATERAL { ?s :r ?b } }') });
    expect([pattern.correlated, pattern.input[1].correlated]).toEqual([['s'], ['s', 'b']]);
  });
});

test.each([
  ['?s :p ?o LATERAL { SELECT ?x { ?s :q ?x } }', ['s']],
  ['?s :p ?o LATERAL { SELECT * { ?s :q ?x FILTER(?x > ?o) } }', ['o']],
  ['?s :p ?o LATERAL { SELECT ?s { ?s :q ?x } }', []],
  ['?s :p ?o { SELECT ?x { ?s :q ?x } }', []],
])('the hidden left variables of %s are %j', (group, names) => {
  expect([...hiddenLeftVariables(patternOf(group)).values()].flat()).toEqual(names);
});
