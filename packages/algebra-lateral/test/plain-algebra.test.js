const { withLegalNames, withoutLateral } = require('../src/plain-algebra');
const { withQuadPatterns } = require('../src/traverse');
const { seal } = require('../src/seal');
const { patternOf, queryOf, sse } = require('./support');

test('withQuadPatterns makes each pattern an RDF/JS quad', () => {
  const [first, second] = patternOf('?s :p ?o . ?s :p ?o').patterns;
  const { input: [bgp, single] } = withQuadPatterns({ type: 'join', input: [{ type: 'bgp', patterns: [first] }, second] });
  expect(single).toMatchObject({ type: 'pattern', termType: 'Quad' });
  expect(bgp.patterns[0].equals(single)).toBe(true);
});

test('withoutLateral unseals a query and joins the two sides', () => {
  const sealed = seal(queryOf('ASK { ?s :p ?o LATERAL { ?o :q ?x } }'), clause => clause);
  expect(sse(withoutLateral(sealed))).toBe('(ask (join (bgp (triple ?s :p ?o)) (bgp (triple ?o :q ?x))))');
});

test('withLegalNames gives a blank node an unused variable name, and tells which', () => {
  const pattern = patternOf('?blank_1 :p _:b . _:b :q ?o');
  const { operation, nameOf } = withLegalNames(pattern);
  expect(sse(operation)).toBe('(bgp (triple ?blank_1 :p ?blank_2) (triple ?blank_2 :q ?o))');
  expect([nameOf(pattern.patterns[0].object.value), nameOf('o')]).toEqual(['blank_2', 'o']);
});

test('withLegalNames does not copy a pattern without blank nodes', () => {
  const pattern = patternOf('?s :p ?o');
  expect(withLegalNames(pattern).operation).toBe(pattern);
});
