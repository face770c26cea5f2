const { build } = require('@comunica-lateral/algebra-lateral/internal');
const { normalize } = require('../../../src/planner/rewrite/normalize');
const { algebraOf, sse } = require('../../support/algebra');
const { unknownAround } = require('../../support/planner');

test('GRAPH around triple patterns becomes quad patterns, which merge with the BGP beside them', () => {
  const before = algebraOf('?s :p ?o GRAPH ?g { ?o :q ?x }');
  expect(sse(before)).toBe('(join (bgp (triple ?s :p ?o)) (graph ?g (bgp (triple ?o :q ?x))))');
  expect(sse(normalize(before))).toBe('(quadpattern (triple ?s :p ?o) (quad ?g ?o :q ?x))');
});

test('nested joins become one, with one BGP where the first stood', () => {
  const { input } = normalize(algebraOf('VALUES ?s { :a } ?s :p ?o { ?o :q+ ?x . ?x :r ?y }'));
  expect(input.map(sse)).toEqual([
    '(table (vars ?s) (row (?s :a)))',
    '(bgp (triple ?s :p ?o) (triple ?x :r ?y))',
    '(path ?o (path+ :q) ?x)',
  ]);
});

test.each([
  ['an empty group, which matches each graph', 'GRAPH ?g { }'],
  ['more than triple patterns', 'GRAPH ?g { ?s :p ?o OPTIONAL { ?o :q ?x } }'],
])('GRAPH stays around %s', (_, group) => {
  expect(sse(normalize(algebraOf(group)))).toBe(sse(algebraOf(group)));
});

test('GRAPH stays around patterns that have a graph of their own', () => {
  expect(sse(normalize(algebraOf('GRAPH ?g { GRAPH :h { ?s :p ?o } }')))).toBe('(graph ?g (quadpattern (quad :h ?s :p ?o)))');
});

test('a path in a variable graph gets a GRAPH around it, and one in a named graph does not', () => {
  const path = algebraOf('?s :p+ ?o');
  const graph = build.DF.variable('g');
  expect(normalize({ ...path, graph })).toEqual({ type: 'graph', name: graph, input: path });
  expect(normalize({ ...path, graph: build.DF.namedNode('urn:g') }).type).toBe('path');
});

test('a lone pattern becomes a BGP, and a no-op the empty group', () => {
  const bgp = algebraOf('?s :p ?o');
  expect(normalize(bgp.patterns[0])).toEqual({ type: 'bgp', patterns: bgp.patterns });
  expect(normalize({ type: 'nop' })).toEqual({ type: 'bgp', patterns: [] });
});

test('an operation of unknown type is left as it is', () => {
  const unknown = unknownAround('GRAPH ?g { ?s :p ?o }');
  expect(normalize(unknown)).toBe(unknown);
});

test('GRAPH around a UNION of triple patterns becomes a UNION of quad patterns', () => {
  expect(sse(normalize(algebraOf('GRAPH ?g { { ?s :p ?o } UNION { ?s :q ?o } }'))))
    .toBe('(union (quadpattern (quad ?g ?s :p ?o)) (quadpattern (quad ?g ?s :q ?o)))');
});

test('a LATERAL with an empty right side is its left side', () => {
  expect(sse(normalize(algebraOf('?s :p ?o LATERAL { } ?o :q ?x')))).toBe('(bgp (triple ?s :p ?o) (triple ?o :q ?x))');
});
