// Tests the parser as a whole: the grammar, the translation to algebra and the checks after it.
const { toSse } = require('@comunica-lateral/algebra-lateral');
const { toAlgebra } = require('@traqula/algebra-sparql-1-2');
const { Parser } = require('@traqula/parser-sparql-1-2');
const { parse } = require('../src');

const OPTIONS = { prefixes: { '': 'urn:x:' } };
const BGP = '(bgp (triple ?s :p ?o))';

const sse = algebra => toSse(algebra).replaceAll(/\s+/gu, ' ').replaceAll(/<urn:x(:\w*)>/gu, '$1');
const patternOf = group => parse(`ASK { ${group} }`, OPTIONS).input;

describe('the grammar', () => {
  test.each([
    ['the keyword has any case', '?s :p ?o lateral { }', `(lateral ${BGP} (table unit))`],
    ['the left side may be empty', 'LATERAL { ?s :p ?o }', `(lateral (table unit) ${BGP})`],
    ['the left side is all that precedes', '?s :p ?o OPTIONAL { } LATERAL { }', `(lateral (leftjoin ${BGP} (table unit)) (table unit))`],
    ['what follows is joined', 'LATERAL { } ?s :p ?o', `(join (lateral (table unit) (table unit)) ${BGP})`],
    ['a FILTER covers the whole group', '?s :p ?o FILTER(?x) LATERAL { }', `(filter ?x (lateral ${BGP} (table unit)))`],
    ['LET may name a variable in scope', '?s :p ?o LET (?o := 1)', `(lateral ${BGP} (assign ((?o 1)) (table unit)))`],
    ['a loop is a LATERAL', '?s :p ?o SERVICE <loop:> { }', `(lateral loop ${BGP} (table unit))`],
    [':= outside LET is an IRI and a comparison', 'LATERAL { FILTER(:=?x) }', '(lateral (table unit) (filter (= : ?x) (table unit)))'],
    ['a prefixed name may hold a keyword', 'LATERAL { ?s :p :lateral }', '(lateral (table unit) (bgp (triple ?s :p :lateral)))'],
    ['ADJUST is a function beside TIMEZONE', 'LATERAL { } FILTER(ADJUST(?a, TIMEZONE(?b)))',
      '(filter (adjust ?a (timezone ?b)) (lateral (table unit) (table unit)))'],
  ])('%s', (_, group, expected) => {
    expect(sse(patternOf(group))).toBe(expected);
  });

  test('a byte order mark is skipped', () => {
    expect(parse('\uFEFFASK { LATERAL { } }').type).toBe('ask');
  });
});

describe('the translation', () => {
  test('SELECT * projects both sides and a trailing VALUES, but no variable of only an expression', () => {
    const { variables } = parse('SELECT * { ?s :p [] LATERAL { ?s :q ?o FILTER(?f) } } VALUES ?a { 1 }', OPTIONS);
    expect(variables.map(({ value }) => value)).toEqual(['s', 'o', 'a']);
  });

  test('a sequence stays a path, and GRAPH stays a node', () => {
    expect(sse(patternOf('LATERAL { GRAPH ?g { ?s :p/:q ?o } }'))).toBe('(lateral (table unit) (graph ?g (path ?s (seq :p :q) ?o)))');
  });

  test('a blank node becomes an anonymous variable', () => {
    expect(patternOf('_:b :p 1 LATERAL { }').input[0].patterns[0].subject)
      .toMatchObject({ termType: 'Variable', value: expect.stringMatching(/^_:/u) });
  });

  test('the aggregates of two sub-selects get different variables', () => {
    const { input } = patternOf('{ SELECT (COUNT(*) AS ?a) { } } LATERAL { SELECT (COUNT(*) AS ?b) { } }');
    const [left, right] = input.map(select => select.input.input.aggregates[0].variable.value);
    expect(left).not.toBe(right);
  });

  test('WITH applies to the templates and to the patterns outside GRAPH', () => {
    expect(sse(parse('WITH :g DELETE { ?s :p ?o } WHERE { ?s :p ?o LATERAL { GRAPH :h { ?s :p ?o } } }', OPTIONS)))
      .toBe(`(modify (delete (quad :g ?s :p ?o)) (lateral (quadpattern (quad :g ?s :p ?o)) (graph :h ${BGP})))`);
  });

  test('a query without LATERAL gets the algebra of Comunica\'s own parser', () => {
    const text = 'SELECT * { GRAPH ?g { ?s <urn:p>/<urn:q> _:b } }';
    expect(parse(text)).toEqual(toAlgebra(new Parser().parse(text), { quads: true, blankToVariable: true }));
  });

  test('of several updates, only those with LATERAL keep GRAPH as a node', () => {
    const update = rest => `DELETE { ?s :p ?o } WHERE { GRAPH :g { ?s :p ?o } ${rest} }`;
    expect(parse(`${update('')} ; ${update('LATERAL { }')}`, OPTIONS).updates.map(({ where }) => sse(where)))
      .toEqual(['(quadpattern (quad :g ?s :p ?o))', `(lateral (graph :g ${BGP}) (table unit))`]);
  });
});

describe('a SyntaxError', () => {
  test.each([
    ['BIND of a left variable', '?s :p ?o LATERAL {\nBIND(1 AS ?o) }', 'BIND at line 2, column 11 assigns ?o'],
    ['VALUES of a left variable', '?s :p ?o LATERAL {\nVALUES ?o { 1 } }', 'VALUES at line 2, column 8 assigns ?o'],
    ['AS of a left variable', '?s :p ?o LATERAL {\nSELECT (1 AS ?o) { } }', 'AS at line 2, column 14 assigns ?o'],
    ['BIND of a variable of an earlier right side', 'LATERAL { ?s :p ?o } BIND(1 AS ?o)', '?o'],
    ['a blank node label on both sides', '_:b :p 1 LATERAL { _:b :p 2 }', /blank node/iu],
    ['LET with a space in :=', 'LET (?x : = 1)', 'LET (?x must be followed by :=.'],
    ['LET with a prefix for :', 'LET (?x a:= 1)', 'LET (?x must be followed by :=.'],
    ['a stray character', 'LATERAL {\n  ` }', /^unexpected character: .* at line 2, column 3$/u],
    ['an unknown prefix', 'LATERAL { ?s no:p ?o }', 'Unknown prefix: no'],
    ['too many brackets', `LATERAL ${'{'.repeat(128)}${'}'.repeat(128)}`, 'the limit is 128 levels'],
    ['too many operators', `LATERAL { FILTER(?a${' || ?a'.repeat(1_001)}) }`, 'the limit is 1000'],
  ])('is thrown for %s', (_, group, message) => {
    expect(() => patternOf(group)).toThrow(SyntaxError);
    expect(() => patternOf(group)).toThrow(message);
  });
});
