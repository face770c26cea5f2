const { toAlgebra } = require('@traqula/algebra-sparql-1-2');
const { Parser } = require('@traqula/parser-sparql-1-2');
const { EX } = require('../../../test/support/rows');
const { expandLoops, hasLoop, mentionsExtension } = require('../src/loop-service');
const { sse } = require('./support');

// Our own parser expands loops, so the input comes from Traqula's.
const parser = new Parser();
const unexpanded = group => toAlgebra(parser.parse(`PREFIX : <${EX}> ASK { ${group} }`)).input;

const LEFT = '(bgp (triple ?s :p ?o))';
const RIGHT = '(bgp (triple ?o :q ?x))';

describe('expandLoops', () => {
  test.each([
    ['?s :p ?o SERVICE <loop:> { ?o :q ?x }', `(lateral loop ${LEFT} ${RIGHT})`],
    ['SERVICE <loop:> { ?o :q ?x }', `(lateral loop (table unit) ${RIGHT})`],
    ['?s :p ?o SERVICE <loop:> { ?o :q ?x } ?x :r ?y', `(join (lateral loop ${LEFT} ${RIGHT}) (bgp (triple ?x :r ?y)))`],
    ['?s :p ?o OPTIONAL { SERVICE <loop:> { ?o :q ?x } }', `(lateral loop ${LEFT} (leftjoin (table unit) ${RIGHT}))`],
    ['?s :p ?o SERVICE <cache:loop:bulk+10:urn:endpoint> { ?o :q ?x }', `(lateral loop ${LEFT} (service <urn:endpoint> ${RIGHT}))`],
    ['?s :p ?o SERVICE <loop:urn:x-arq:self> { ?o :q ?x }', `(lateral loop ${LEFT} ${RIGHT})`],
  ])('makes a lateral node of %s', (group, expected) => {
    expect(sse(expandLoops(unexpanded(group)))).toBe(expected);
  });

  test.each([
    ['?s :p ?o SERVICE <cache:> { ?o :q ?x }', `(join ${LEFT} ${RIGHT})`],
    ['SERVICE <bulk+5:cache+off:urn:endpoint> { ?o :q ?x }', `(service <urn:endpoint> ${RIGHT})`],
    ['?s :p ?o SERVICE <concurrent+4:loop:cache+off:> { SERVICE <concurrent:> { ?o :q ?x } }', `(lateral loop ${LEFT} ${RIGHT})`],
    ['?s :p ?o SERVICE <cache:> { SERVICE <loop:> { ?o :q ?x } }', `(join ${LEFT} (lateral loop (table unit) ${RIGHT}))`],
  ])('drops the other options in %s', (group, expected) => {
    expect(sse(expandLoops(unexpanded(group)))).toBe(expected);
  });

  test('lets a left variable into each sub-select that uses it without projecting it', () => {
    const [, outer] = expandLoops(unexpanded('?s :p ?o SERVICE <loop:> { SELECT ?o { SELECT ?x { ?s :q ?x . ?o :r ?y } } }')).input;
    expect([outer, outer.input].map(({ admits }) => admits.map(({ value }) => value).sort())).toEqual([['s'], ['o', 's']]);
  });

  test('refuses an option that this engine lacks', () => {
    expect(() => expandLoops(unexpanded('SERVICE <loop:cache+clear:> { }')))
      .toThrow('SERVICE <loop:cache+clear:> has the option "cache+clear", which this engine lacks. It has loop, bulk, bulk+N, cache, cache+off, concurrent and concurrent+N.');
  });

  test.each(['<http://example.org/loop:>', '<urn:loop:>', '<cached:a>', '?loop'])('leaves SERVICE %s alone', (name) => {
    const pattern = unexpanded(`?s :p ?o SERVICE ${name} { ?o :q ?x }`);
    expect(hasLoop(pattern)).toBe(false);
    expect(expandLoops(pattern)).toEqual(pattern);
  });
});

describe('mentionsExtension', () => {
  test.each([
    ['lateral { }', true], ['LET ( ?x', true], ['SERVICE <bulk:loop:> { }', true],
    ['?lateral', false], ['"LET ( ', false], ['<urn:a/loop:>', false],
  ])('for the tokens %s is %s', (text, expected) => {
    expect(mentionsExtension(text, all => all.split(' '))).toBe(expected);
  });

  test('does not tokenize a text without any of the keywords', () => {
    const tokenize = jest.fn();
    expect(mentionsExtension('SELECT * { ?s :outlet (1) }', tokenize)).toBe(false);
    expect(tokenize).not.toHaveBeenCalled();
  });

  test('is true if the lexer fails, so that our parser reports the error', () => {
    expect(mentionsExtension('?lateral', () => {
      throw new RangeError('Maximum call stack size exceeded');
    })).toBe(true);
  });
});
