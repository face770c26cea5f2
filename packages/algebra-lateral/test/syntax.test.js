const { createLateral, DF, join, pattern, UNIT } = require('../src/build');
const { anonymize, checkScopesAndExpandLoops, describePosition, withDefaultGraph, prefixesOf, shortName } = require('../src/syntax');
const { iri, patternOf, sse } = require('./support');

test.each([[0, 'line 1, column 1'], [5, 'line 2, column 2'], [7, 'line 3, column 1']])('offset %i is at %s', (offset, position) => {
  expect(describePosition('ab\r\ncd\nef', offset)).toBe(position);
});

test('prefixesOf reads the declarations of a text, of which the last wins', () => {
  expect(prefixesOf('PREFIX : <urn:a:> prefix b:<urn:old:>\nPREFIX b: <urn:b:> ASK { }')).toEqual({ '': 'urn:a:', 'b': 'urn:b:' });
});

test.each([
  ['urn:a:x', 'a:x'], ['urn:a:b-x', 'ab:x'], ['urn:a:', 'a:'],
  ['urn:a:x/y', '<urn:a:x/y>'], ['urn:a:x.', '<urn:a:x.>'], ['urn:c', '<urn:c>'],
])('the short name of %s is %s', (name, expected) => {
  expect(shortName(name, { a: 'urn:a:', ab: 'urn:a:b-' })).toBe(expected);
});

describe('checkScopesAndExpandLoops', () => {
  const check = (operation, locate = () => undefined) => () => checkScopesAndExpandLoops(operation, 'one\ntwo', locate);
  const afterLeft = right => createLateral(patternOf('?s :p ?o'), patternOf(right));
  const blank = label => pattern(DF.blankNode(label), iri('p'), iri('o'));

  test.each(['BIND(1 AS ?o)', 'VALUES ?o { 1 }', 'SELECT (1 AS ?o) { }'])('refuses %s after a left side with ?o', (right) => {
    expect(check(afterLeft(right))).toThrow('A clause assigns ?o, which is in scope on the left of LATERAL.');
  });

  test.each(['BIND(1 AS ?x)', 'LET (?o := 1)', 'SELECT ?s { BIND(1 AS ?o) }'])('allows %s after a left side with ?o', (right) => {
    expect(check(afterLeft(right))).not.toThrow();
  });

  test('names the clause and its place, if the parser knows them', () => {
    expect(check(afterLeft('BIND(1 AS ?o)'), () => ({ clause: 'BIND', offset: 5 }))).toThrow('BIND at line 2, column 2 assigns ?o');
  });

  test('refuses a BIND of a variable that is in scope in its own group', () => {
    expect(check({ ...patternOf('BIND(1 AS ?o)'), input: patternOf('?s :p ?o') })).toThrow('assigns ?o, which is in scope before it.');
  });

  test('refuses a blank node label on both sides of LATERAL, at any depth', () => {
    expect(check(createLateral(blank('b'), createLateral(UNIT, blank('b'))))).toThrow('The blank node label _:b is used on both sides');
  });

  test('allows a blank node label twice on one side', () => {
    expect(check(createLateral(join(blank('a'), blank('a')), join(blank('b'), blank('b'))))).not.toThrow();
  });
});

test('withDefaultGraph moves the patterns that are outside GRAPH and SERVICE', () => {
  expect(sse(withDefaultGraph(patternOf('?s :p 1 OPTIONAL { GRAPH :h { ?s :p 2 } SERVICE :e { ?s :p 3 } }'), iri('g'))))
    .toBe('(leftjoin (quadpattern (quad :g ?s :p 1)) (join (graph :h (bgp (triple ?s :p 2))) (service :e (bgp (triple ?s :p 3)))))');
});

test('anonymize makes a variable of a blank node, unless Comunica has read it from a source', () => {
  const fromSource = Object.assign(DF.blankNode('c'), { skolemized: iri('c') });
  const { input } = anonymize({ type: 'ask', input: pattern(DF.blankNode('b'), iri('p'), fromSource) });
  expect([input.subject, input.object]).toEqual([DF.variable('_:b'), fromSource]);
});
