const { neededSubgraph } = require('../../../src/planner/analysis/needed-subgraph');
const { expressionOf, sse } = require('../../support/algebra');
const { normalized } = require('../../support/planner');

/** For each query, the patterns whose matches it fetches, and after "if" all that it joins to find them. */
function fetched(clause, participationAt = () => 'only source', options = {}) {
  const print = operation => sse(operation).match(/(?<=\((?:triple|quad) )[^)]*|table/gu).join(' . ');
  return neededSubgraph(typeof clause === 'string' ? normalized(clause) : clause, participationAt, options).map(({ patterns, where }) => {
    const [own, joined] = [print({ type: 'bgp', patterns }), print(where)];
    return own === joined ? own : `${own} if ${joined}`;
  });
}

test('a right side is narrowed by the left side', () => {
  const [left, right] = neededSubgraph(normalized('?s :knows ?f LATERAL { ?f :name ?n }'), () => 'only source');
  expect(sse(left.where)).toBe('(bgp (triple ?s :knows ?f))');
  expect(sse(right.where)).toBe('(join (distinct (project (?f) (bgp (triple ?s :knows ?f)))) (bgp (triple ?f :name ?n)))');
  expect(right.patterns.map(sse)).toEqual(['(bgp (triple ?f :name ?n))']);
});

test.each([
  ['OPTIONAL', '?s :p ?o OPTIONAL { ?o :q ?x }', '?o :q ?x if ?s :p ?o . ?o :q ?x'],
  ['EXISTS', '?s :p ?o FILTER EXISTS { ?o :q ?x }', '?o :q ?x if ?s :p ?o . ?o :q ?x'],
  ['a pattern after VALUES', 'VALUES ?o { :a } ?o :q ?x', '?o :q ?x if table . ?o :q ?x'],
])('%s is narrowed too', (_, group, last) => {
  expect(fetched(group).at(-1)).toBe(last);
});

test.each([
  ['a pattern that it is not connected to', '?s :p ?y LATERAL { ?o :q ?x }'],
  ['another branch of its UNION', '{ ?s :p ?o } UNION { ?o :q ?x }'],
  ['an OPTIONAL pattern', 'OPTIONAL { ?s :p ?o } LATERAL { ?o :q ?x }'],
  ['VALUES with UNDEF', 'VALUES ?o { :a UNDEF } ?o :q ?x'],
  ['what its LIMIT is joined with', '?s :p ?o { SELECT ?o ?x { ?o :q ?x } LIMIT 1 }'],
])('a pattern is not narrowed by %s', (_, group) => {
  expect(fetched(group).at(-1)).toBe('?o :q ?x');
});

test('beside other sources, each pattern is fetched whole', () => {
  expect(fetched('?s :p ?o . ?o :q ?x LATERAL { ?x :r ?y }', () => 'one of several')).toEqual(['?s :p ?o', '?o :q ?x', '?x :r ?y']);
});

test('an endpoint that only a SERVICE calls is asked only for the patterns in that SERVICE', () => {
  expect(fetched('?s :p ?o LATERAL { SERVICE :sparql { ?o :q ?x } }', target => target ? 'only source' : 'none')).toEqual(['?o :q ?x']);
});

test('a path needs all triples of its predicates', () => {
  expect(fetched(':a (:p|:q)* ?o')).toEqual(['?s_1 :p ?o_1', '?s_2 :q ?o_2']);
});

test('a path of length zero needs all triples, unless one of its ends is known to be a node', () => {
  expect(fetched('?s :p* ?o')).toEqual(['?s_1 ?p_1 ?o_1']);
  expect(fetched('?s a :T LATERAL { ?s :p* ?o }').at(-1)).toBe('?s_1 :p ?o_1');
});

test('patterns in a GRAPH are fetched from that graph', () => {
  expect(fetched('GRAPH :g { ?s :p ?o FILTER(?o) }')).toEqual([':g ?s :p ?o']);
});

test('a GRAPH in which no pattern must match needs all quads, to show which graphs exist', () => {
  expect(fetched('GRAPH ?g { }')).toEqual(['?graph_1 ?s_1 ?p_1 ?o_1']);
});

test('FROM goes with the queries, except with those inside a SERVICE', () => {
  const from = { type: 'from', default: [expressionOf(':g').term], named: [], input: normalized('?s :p ?o SERVICE :sparql { ?x :q ?y }') };
  expect(fetched(from)).toEqual(['?s :p ?o', '?x :q ?y']);
  expect(neededSubgraph(from, () => 'only source').map(query => query.from)).toEqual([from, undefined]);
});

test('a pattern is narrowed by only one of the parts that it connects, as joining them would give their product', () => {
  expect(fetched('?a :p 1 . ?b :q 2 ; :n ?n LATERAL { ?a :knows ?b }').at(-1)).toBe('?a :knows ?b if ?b :q 2 . ?b :n ?n . ?a :knows ?b');
});

test('only IRIs narrow a predicate', () => {
  expect(sse(neededSubgraph(normalized('?s :uses ?p LATERAL { ?x ?p ?y }'), () => 'only source').at(-1).where))
    .toMatch(/^\(join \(distinct \(project \(\?p\) \(filter \(isiri \?p\) /iu);
});

test('patterns that are not connected are fetched apart', () => {
  expect(fetched('?s :p ?o . ?x :q ?y')).toEqual(['?s :p ?o', '?x :q ?y']);
});

describe('for a right side', () => {
  test('patterns that only share an object are fetched apart', () => {
    expect(fetched('?a :in ?c . ?b :in ?c ; :n ?n', undefined, { avoidsProducts: true })).toEqual(['?a :in ?c', '?b :in ?c . ?b :n ?n']);
  });

  test('each key is written into the patterns, unless it cannot stand there, and what has no key is fetched once', () => {
    const keys = [':a', ':b', '1'].map(text => new Map([['k', expressionOf(text).term]]));
    expect(fetched('?k :p ?o . ?x :q ?y', undefined, { keys })).toEqual([':a :p ?o', '?x :q ?y', ':b :p ?o']);
  });

  test('in a GRAPH clause, the patterns are fetched from each named graph', () => {
    expect(fetched('?s :p ?o', undefined, { inGraph: true })).toEqual(['?graph_1 ?s :p ?o']);
  });
});
