const { DF, UNIT } = require('../src/build');
const { printTerm } = require('../src/printing/term');
const { childrenOf, constantsOf, flatten, functionNameOf, hasLateral, inputsOf, mapChildren, renameVariables } = require('../src/traverse');
const { compact, expressionOf, patternOf, queryOf, sse } = require('./support');

const types = operations => operations.map(({ type }) => type);

test('the children of an operation are its operands and the patterns of its EXISTS', () => {
  const filter = patternOf('?s :p ?o FILTER(?o || EXISTS { ?s :q+ ?o })');
  expect(types(inputsOf(filter))).toEqual(['bgp']);
  expect(types(childrenOf(filter))).toEqual(['bgp', 'path']);
});

test('flatten lists operations level by level, and stops where it is told to', () => {
  const pattern = patternOf('{ SELECT ?s { ?s :p+ ?o } } LATERAL { ?s :q ?x }');
  expect(types(flatten(pattern))).toEqual(['lateral', 'project', 'bgp', 'path']);
  expect(types(flatten(pattern, ({ type }) => type !== 'project'))).toEqual(['lateral', 'project', 'bgp']);
});

test('flatten takes algebra that is deeper than the stack', () => {
  const deep = Array.from({ length: 50_000 }).reduce(input => ({ type: 'distinct', input }), UNIT);
  expect(flatten(deep)).toHaveLength(50_001);
});

test.each([
  ['SELECT ?s { } ORDER BY (EXISTS { LATERAL { } })', true],
  ['SELECT (SUM(IF(EXISTS { LATERAL { } }, 1, 0)) AS ?n) { }', true],
  ['INSERT DATA { :a :p 1 } ; DELETE { ?s :p 1 } WHERE { LATERAL { ?s :p 1 } }', true],
  ['INSERT DATA { :a :p 1 } ; CLEAR ALL', false],
])('whether %s has LATERAL is %s', (text, expected) => {
  expect(hasLateral(queryOf(text))).toBe(expected);
});

test.each([['STRLEN(?x)', 'strlen'], ['<urn:F>(?x)', 'urn:F'], ['?x', undefined]])('the function of %s is %s', (text, name) => {
  expect(functionNameOf(expressionOf(text))).toBe(name);
});

test.each([
  ['?s :p <<( :a ?q 1 )>>', ':p :a 1'],
  ['VALUES ?x { :a UNDEF 1 }', ':a 1'],
  ['?s :p ?o FILTER(?o > 1)', '1'],
  ['GRAPH :g { ?s :p ?o }', ':g'],
])('the constants of the top operation of %s are %s', (group, constants) => {
  expect(compact(constantsOf(patternOf(group)).map(printTerm).join(' '))).toBe(constants);
});

test('mapChildren replaces operands and the patterns of EXISTS, in a copy', () => {
  const pattern = patternOf('?s :p ?o OPTIONAL { ?o :q ?x FILTER EXISTS { ?x :r 1 } }');
  const before = sse(pattern);
  expect(sse(mapChildren(pattern, () => UNIT))).toBe('(leftjoin (table unit) (table unit) (exists (table unit)))');
  expect(sse(pattern)).toBe(before);
});

test.each([
  '?a ?b <<( ?c :p 1 )>> . ?a :p+ ?b',
  'GRAPH ?a { SERVICE ?b { } } BIND(?a + 1 AS ?c)',
  'VALUES (?a ?b) { (1 UNDEF) }',
  'SELECT ?a (SUM(?b) AS ?c) { ?a :p ?b } GROUP BY ?a ORDER BY ?c',
])('renameVariables reaches every variable of %s', (group) => {
  const upperCase = ({ value }) => DF.variable(value.toUpperCase());
  const renameAll = operation => renameVariables(mapChildren(operation, renameAll), upperCase);
  expect(sse(renameAll(patternOf(group)))).toBe(sse(patternOf(group)).replaceAll(/\?\w+/gu, name => name.toUpperCase()));
});
