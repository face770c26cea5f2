const { bind, cell, createLet, DF, freshVariables, integer, isUnit, join, term, UNIT, values } = require('../src/build');
const { iri, patternOf, sse } = require('./support');

const x = DF.variable('x');

test('a join leaves out empty groups, and is no join with fewer than two operands', () => {
  const [first, second] = [patternOf('?s :p ?o'), patternOf('?o :q ?x')];
  expect(join(first, UNIT, second)).toEqual({ type: 'join', input: [first, second] });
  expect(join(UNIT, first)).toBe(first);
  expect(join()).toBe(UNIT);
});

test('a join of empty groups is the empty group, but a union of them is not', () => {
  expect(isUnit({ type: 'join', input: [UNIT, UNIT] })).toBe(true);
  expect(isUnit({ type: 'union', input: [UNIT, UNIT] })).toBe(false);
});

test('the shorthands build what the parser builds', () => {
  expect(sse(bind(UNIT, x, integer(1)))).toBe(sse(patternOf('BIND(1 AS ?x)')));
  expect(sse(values(x, [iri('a'), iri('b')]))).toBe(sse(patternOf('VALUES ?x { :a :b }')));
});

test('LET is a lateral node whose right side is the assignment', () => {
  expect(sse(createLet(patternOf('?s :p ?x'), x, term(integer(1)))))
    .toBe('(lateral (bgp (triple ?s :p ?x)) (assign ((?x 1)) (table unit)))');
});

test('a row of VALUES does not bind ?constructor by inheritance', () => {
  expect(cell({ x: iri('a') }, x)).toEqual(iri('a'));
  expect(cell({ x: iri('a') }, DF.variable('constructor'))).toBeUndefined();
});

test('fresh variables have legal names that are not taken, and then take them', () => {
  const taken = new Set(['key_1']);
  const fresh = freshVariables(taken);
  expect([fresh('key'), fresh('key'), fresh('a:b')].map(({ value }) => value)).toEqual(['key_2', 'key_3', 'ab_1']);
  expect([...taken]).toEqual(['key_1', 'key_2', 'key_3', 'ab_1']);
});
