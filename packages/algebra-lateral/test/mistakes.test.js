const { findMistakes } = require('../src/mistakes');
const { queryOf } = require('./support');

const mistakesIn = group => findMistakes([queryOf(`ASK { ${group} }`)]);
const kindsIn = group => mistakesIn(group).map(({ kind }) => kind);

describe('a LATERAL at the start of an OPTIONAL', () => {
  test.each([
    '?s a :T OPTIONAL { LATERAL { ?s :p ?o } }',
    '?s a :T OPTIONAL { LATERAL { SELECT ?o { ?s :p ?o } LIMIT 1 } ?o :q ?x FILTER(?x) }',
    '?x a :T LATERAL { ?x :q ?s OPTIONAL { LATERAL { ?s :p ?x } } }',
  ])('is a mistake in %s, whose message shows the form that was meant', (group) => {
    expect(mistakesIn(group).map(({ message }) => message))
      .toEqual([expect.stringMatching(/so \?s is not injected.* LATERAL \{ OPTIONAL \{/u)]);
  });

  test.each([
    '?s a :T LATERAL { OPTIONAL { ?s :p ?o } }',
    '?s a :T OPTIONAL { ?s :q ?x LATERAL { ?x :p ?s } }',
    '?s a :T OPTIONAL { LATERAL { } ?s :p ?o }',
    '?s a :T OPTIONAL { LET (?o := ?s) }',
    '?s a :T LATERAL { ?s :q ?x OPTIONAL { LATERAL { ?s :p ?o } } }',
  ])('is no mistake in %s', (group) => {
    expect(kindsIn(group)).toEqual([]);
  });
});

describe('a variable that a grouped sub-select projects', () => {
  test.each([
    'SELECT ?s ?o (COUNT(*) AS ?n) { ?s :p ?o } GROUP BY ?s',
    'SELECT ?s ?o (COUNT(*) AS ?n) { ?s :p ?o }',
    'SELECT ?s ?o { ?s :p ?o } GROUP BY ?s HAVING (COUNT(*) > 1) ORDER BY ?s LIMIT 1',
  ])('is a mistake in %s', (right) => {
    expect(mistakesIn(`?s a :T LATERAL { ${right} }`).map(({ message }) => message))
      .toEqual([expect.stringMatching(/^A grouped SELECT projects \?o, which is no key/u)]);
  });

  test.each([
    'SELECT ?s (COUNT(*) AS ?n) { ?s :p ?o }',
    'SELECT ?s ?o (COUNT(*) AS ?n) { ?s :p ?o } GROUP BY ?o',
    'SELECT ?s ?k { ?s :p ?o } GROUP BY (STR(?o) AS ?k)',
    'SELECT ?s ?unused { ?s :p ?o }',
  ])('is no mistake in %s', (right) => {
    expect(kindsIn(`?s a :T LATERAL { ${right} }`)).toEqual([]);
  });
});

describe('the variable of a GRAPH in an expression', () => {
  test.each([
    'GRAPH ?g { ?s :p ?o FILTER(?g = :a) }',
    'GRAPH ?g { ?s :p ?o OPTIONAL { ?s :q ?x BIND(STR(?g) AS ?name) } }',
    'GRAPH ?g { ?s :p ?o FILTER NOT EXISTS { ?g :p ?z } }',
    'GRAPH ?g { ?s :p ?o OPTIONAL { ?g :p ?z } FILTER(?g = :a) }',
    'GRAPH ?g { { ?g :p ?o } UNION { ?s :p ?o FILTER(?g = :a) } }',
  ])('is a mistake in %s', (group) => {
    expect(kindsIn(group)).toEqual(['graph variable']);
  });

  test.each([
    'GRAPH ?g { ?s :p ?o } FILTER(?g = :a)',
    'GRAPH ?g { ?s :in ?g FILTER(?g = :a) }',
    '?s :in ?g LATERAL { GRAPH ?g { ?s :p ?o FILTER(?g = :a) } }',
    '?s :in ?g FILTER EXISTS { GRAPH ?g { ?s :p ?o FILTER(?g = :a) } }',
  ])('is no mistake in %s', (group) => {
    expect(kindsIn(group)).toEqual([]);
  });
});

describe('a sub-select in EXISTS', () => {
  test.each([
    ['?s a :T FILTER EXISTS { SELECT ?o { ?s :p ?o } }', ['hidden in EXISTS']],
    ['?s a :T OPTIONAL { ?s :n ?n FILTER NOT EXISTS { { SELECT ?o { ?o :p ?m FILTER(?m > ?n) } } } }', ['hidden in EXISTS']],
    ['?s a :T LATERAL { ?s :q ?x FILTER EXISTS { SELECT ?o { ?s :p ?o } } }', ['hidden variable']],
    ['?s a :T FILTER EXISTS { SELECT ?s ?o { ?s :p ?o } }', []],
    ['?s a :T FILTER EXISTS { SELECT ?o { ?t :p ?o } }', []],
    ['?s a :T { SELECT ?o { ?s :p ?o } } FILTER EXISTS { ?s :q ?o }', []],
  ])('in %s gives %j', (group, kinds) => {
    expect(kindsIn(group)).toEqual(kinds);
  });
});
