const { build } = require('@comunica-lateral/algebra-lateral/internal');
const { normalize } = require('@comunica-lateral/evaluator-lateral/lib/planner/rewrite/normalize');
const { algebraOf } = require('../../../evaluator-lateral/test/support/algebra');
const { isNonPortable } = require('../../src/planner/portability');

const isSent = group => !isNonPortable(normalize(algebraOf(group)));
const COUNTS = 'SELECT ?s (COUNT(*) AS ?n) { ?s :p ?o } GROUP BY ?s';

/** For each rule, groups that it keeps from an endpoint, and groups close to those that are sent. */
const FORMS = {
  scopeInExists: {
    kept: [
      '?s a :T FILTER EXISTS { SELECT ?o { ?s :p ?o } }',
      '?s a :T FILTER EXISTS { ?s :p ?o MINUS { ?s :q ?o } }',
      '?s a :T FILTER NOT EXISTS { VALUES ?s { :a } }',
      '?s a :T BIND(EXISTS { ?s :p ?o BIND(1 AS ?n) } AS ?has)',
      '?s a :T FILTER EXISTS { ?s :p ?o LATERAL { ?o :q ?n } }',
    ],
    sent: [
      '?s a :T FILTER EXISTS { ?s :p ?o FILTER(?o > 1) }',
      '?s a :T FILTER EXISTS { }',
    ],
  },
  nestedExists: {
    kept: [
      '?s a :T FILTER EXISTS { ?x :p ?o FILTER EXISTS { ?s :q ?o } }',
      '?s a :T FILTER EXISTS { ?s :p ?o FILTER EXISTS { ?o :q ?n FILTER(?n > 1) } }',
      '?s a :T FILTER EXISTS { ?s :p ?o FILTER(?o > 1 || EXISTS { ?o :q ?n }) }',
      '?s a :T BIND(EXISTS { ?s :p ?o FILTER EXISTS { ?o :q ?n } } AS ?has)',
      '?s a :T FILTER EXISTS { ?s :p+ ?o FILTER EXISTS { ?o :q ?n } }',
      '?s a :T FILTER EXISTS { ?s ?p ?o FILTER EXISTS { ?o :q ?n } }',
      '?s a :T FILTER EXISTS { ?s :p ?o OPTIONAL { ?o :q ?n FILTER EXISTS { ?n :r ?m } } }',
      '?s a :T FILTER EXISTS { ?s :p ?o FILTER EXISTS { ?o :q ?n FILTER EXISTS { ?n :r ?m } } }',
    ],
    sent: [
      '?s a :T FILTER NOT EXISTS { ?s :p ?o FILTER NOT EXISTS { ?s :q ?o } }',
      '?s a :T FILTER EXISTS { ?s :p ?o FILTER EXISTS { ?o :q ?n } }',
    ],
  },
  ungroundedGraph: {
    kept: [
      'GRAPH ?g { VALUES ?n { 1 } }',
      'GRAPH ?g { SELECT ?s { ?s :p ?o } }',
      'GRAPH ?g { GRAPH ?h { ?s :p ?o } }',
      'GRAPH ?g { { ?s :p ?o } UNION { :a :p+ ?o } }',
      'GRAPH ?g { ?s :p ?o LATERAL { ?o :q ?n } }',
      'GRAPH :g { ?s :p ?o MINUS { ?s :q ?n } }',
      'GRAPH :g { ?s :p ?o FILTER EXISTS { ?s :q ?n } }',
    ],
    sent: ['GRAPH ?g { ?s :p ?o OPTIONAL { ?o :q ?n } FILTER(?o != :a) }'],
  },
  graphVariableInside: {
    kept: ['GRAPH ?g { ?s :p ?o FILTER(BOUND(?g)) }', 'GRAPH ?g { ?s :p ?o OPTIONAL { ?s :in ?g } }'],
    sent: ['GRAPH ?g { ?g :p ?o . ?o :q ?n }', 'GRAPH ?g { ?s :p ?o } FILTER(BOUND(?g))'],
  },
  nestedRepeat: {
    kept: [':a (:p/:q?)+ ?o', ':a (^(:p*))? ?o', ':a (:p|!:q)* ?o'],
    sent: [':a (:p|^:q)+ ?o', ':a :p*|:q+ ?o', ':a !:p ?o'],
  },
  incompleteValues: {
    kept: ['VALUES ?s { }', 'VALUES (?s ?n) { (:a 1) (:b UNDEF) }'],
    sent: ['VALUES ?s { :a :b } ?s :p ?o'],
  },
  joinOnUnbound: {
    kept: [
      '?s a :T OPTIONAL { ?s :p ?o } ?o :q ?n',
      '?s a :T OPTIONAL { ?s :p ?o } OPTIONAL { ?s :q ?o }',
      '?s :p ?o MINUS { { ?s :q 1 } UNION { ?o :q 1 } }',
      '?s :p ?o BIND(?o + 1 AS ?n) ?x :q ?n',
    ],
    sent: ['?s a :T OPTIONAL { ?s :p ?o } ?s :q ?n', '?s :p ?o BIND(?o + 1 AS ?n) ?s :q ?x'],
  },
  wrongBindJoin: {
    kept: [
      '?s :n ?n { ?x :p ?o OPTIONAL { ?x :n ?n } }',
      '{ ?s :p ?o FILTER(!BOUND(?n)) } ?s :n ?n',
      '?s a :T OPTIONAL { ?x :p ?o MINUS { ?s :q ?o } }',
      '?s a :T OPTIONAL { SELECT ?s { ?s :p ?o } LIMIT 1 }',
      '?s a :T { SELECT ?s { ?s :p ?o } LIMIT 1 }',
      '?s a :T { SELECT DISTINCT ?s { ?s :p ?o } }',
      `?s a :T MINUS { ${COUNTS} }`,
      `?s a :T OPTIONAL { { ${COUNTS} } FILTER(?n > 1) }`,
      `?s ?p :T { ${COUNTS} }`,
      `?s :q ?a, ?b, ?c, ?d { ${COUNTS} }`,
      '?s a :T { SELECT ?s { ?s :p ?o } GROUP BY ?s ?unbound }',
      '?s a :T { SELECT ?s { ?s :p ?o FILTER(?o > 1) } GROUP BY ?s }',
      '?s a :T { SELECT ?s (COUNT(*) + 1 AS ?n) { ?s :p ?o } GROUP BY ?s }',
      '?s a :T { SELECT (SUM(RAND()) AS ?n) { ?x :p ?o } }',
    ],
    sent: [
      '?s :n ?n { ?s :p ?o FILTER(?o > 1) }',
      '?s :p ?o MINUS { ?s :q ?o } OPTIONAL { ?s :n ?n }',
      `?s :q ?a, ?b, ?c { ${COUNTS} }`,
      '?s a :T OPTIONAL { SELECT ?s (MIN(?o) AS ?least) (MAX(?o) AS ?most) { ?s :p ?o } GROUP BY ?s }',
    ],
  },
  overJoinedSubSelect: {
    kept: [`?s a :T OPTIONAL { ${COUNTS} } FILTER(?n > 1)`, `SELECT ?s { ?s a :T { ${COUNTS} } } ORDER BY ?n LIMIT 1`],
    sent: [`?x :has ?s LATERAL { ?s a :T { ${COUNTS} } }`, `{ ${COUNTS} } FILTER(?n > 1)`],
  },
  disjointMinus: {
    kept: ['?s a :T MINUS { ?x :p ?o }'],
    sent: ['?s a :T MINUS { ?s :p ?o }'],
  },
  joinedSelfLoop: {
    kept: ['?s :p ?s . ?x :q ?n', '?s :p ?s OPTIONAL { ?s :q ?n }', '?s :p ?s FILTER EXISTS { ?s :q ?n }'],
    sent: ['?s :p ?s', ':a :p :a . ?x :q ?n', '{ ?s :p ?s } UNION { ?s :q ?n }', '?s :p ?s LATERAL { ?s :q ?n }'],
  },
  emptyGroup: {
    kept: ['{ } UNION { ?s a :T }', 'OPTIONAL { ?s a :T }', 'SELECT (COUNT(*) AS ?n) { }', 'LATERAL { ?s a :T }'],
    sent: ['?s a :T { }', 'SERVICE :other { }'],
  },
  serviceInLateral: {
    kept: ['?s a :T LATERAL { SERVICE :other { ?s :p ?o } }'],
    sent: ['SERVICE :other { ?s a :T } LATERAL { ?s :p ?o }'],
  },
  blankNodeCall: {
    kept: ['?s a :T BIND(STR(BNODE()) AS ?b)'],
    sent: ['?s a :T FILTER(isBlank(?s))'],
  },
  countDistinctRows: {
    kept: ['SELECT (COUNT(DISTINCT *) AS ?n) { ?s :p ?o }'],
    sent: ['SELECT (COUNT(*) AS ?n) (COUNT(DISTINCT ?s) AS ?m) { ?s :p ?o }'],
  },
};

describe.each(Object.entries(FORMS))('%s', (_, { kept, sent }) => {
  test.each(kept)('keeps %s', group => expect(isSent(group)).toBe(false));
  test.each(sent)('sends %s', group => expect(isSent(group)).toBe(true));
});

test('keeps a LATERAL whose right side has VALUES for a variable of the left side', () => {
  // No query text may say this, so the sides are parsed apart.
  const withRight = right => normalize(build.createLateral(algebraOf('?s a :T'), algebraOf(right)));
  expect(isNonPortable(withRight('VALUES ?s { :a } ?s :p ?o'))).toBe(true);
  expect(isNonPortable(withRight('VALUES ?o { :a } ?s :p ?o'))).toBe(false);
});

test('keeps all that has such a form anywhere below it', () => {
  expect(isSent('?s a :T OPTIONAL { ?s :p ?o FILTER EXISTS { ?o (:q*)+ ?n } }')).toBe(false);
  expect(isSent('?s a :T OPTIONAL { ?s :p ?o FILTER EXISTS { ?o :q+ ?n } }')).toBe(true);
});
