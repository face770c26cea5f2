const { compilePattern } = require('@comunica-lateral/evaluator-lateral/lib/operators/scan/compile-pattern');
const { collect } = require('@comunica-lateral/evaluator-lateral/lib/rows/pausable');
const { ACTIVE_GRAPH_NAME } = require('@comunica-lateral/evaluator-lateral/lib/rows/row');
const { buildContext, finish, pattern, rowOf, rowsOf, spellRow, upTo } = require('../../evaluator-lateral/test/support/operators');
const { compactStoreOf, memorySource } = require('../../evaluator-lateral/test/support/sources');
const { isSimplePattern } = require('../src/encoded-pattern');

test.each([['?s :p ?o', true], [':a :p 1', true], ['?s ?p ?o', false], ['?s :p ?s', false], ['?s :p ?o ?g', false]])(
  '%s is simple: %s',
  (text, expected) => expect(isSimplePattern(pattern(text).pattern)).toBe(expected),
);

test.each([
  ['?s :p ?o', {}, [{ s: ':a', o: '1' }, { s: ':a', o: '2' }, { s: ':b', o: '4' }]],
  ['?s :p ?o', { s: ':b' }, [{ s: ':b', o: '4' }]],
  ['?s :p ?o', { o: '2' }, [{ s: ':a', o: '2' }]],
  ['?s :p ?o', { s: ':b', o: '2' }, []],
  ['?s :p ?o', { s: ':unknown' }, []],
  ['?s :p ?o', { [ACTIVE_GRAPH_NAME]: ':g' }, [{ s: ':c', o: '3' }]],
  ['?s :p ?o', { [ACTIVE_GRAPH_NAME]: ':unknown' }, []],
  [':a :p 1', { x: '0' }, [{ x: '0' }]],
  ['?s :unknown ?o', {}, []],
])('%s with %j injected is answered without a lookup by terms', async (text, injected, expected) => {
  const source = { ...memorySource(':a :p 1, 2 . :b :p 4 . :g { :c :p 3 }'), match: jest.fn() };
  expect(await rowsOf(pattern(text), { source, injected })).toEqual(expected);
  expect(source.match).not.toHaveBeenCalled();
});

describe('after so many lookups that a file has a column for each predicate', () => {
  const data = `:a :p 1 ; :q :x . :b :p 2, 3 ; :q :x, :y . ${upTo(40).map(n => `:s${n} :p 0 ; :q :y .`).join(' ')} :c :p 4 ; :q :x .`;
  const context = buildContext({ source: memorySource(data, compactStoreOf) });
  const [p, q] = ['?s :p ?o', '?s :q ?k'].map(text => compilePattern(pattern(text), context));
  const matches = async (injected, siblings) => (await finish(collect(p.match(rowOf(injected), siblings)))).map(row => spellRow(row));
  beforeAll(() => upTo(64).forEach(() => [p, q].forEach(each => each.match(rowOf({ s: ':a' })))));

  test.each([
    [{ s: ':a' }, true, { s: ':a', o: '1' }],
    [{ s: ':a', o: '1' }, true, { s: ':a', o: '1' }],
    [{ s: ':a', o: '2' }, false, { s: ':a', o: '2' }],
    [{ s: ':x' }, false, { s: ':x' }],
    [{ s: ':unknown' }, false, { s: ':unknown' }],
    [{ s: ':b' }, undefined, { s: ':b' }],
  ])('extendInPlace of %j gives %s, and leaves the row as %j', (injected, hasMatch, after) => {
    const row = rowOf(injected);
    expect([p.extendInPlace(row), spellRow(row)]).toEqual([hasMatch, after]);
  });

  test('a lookup by subject still finds no, one or several objects', async () => {
    expect(await matches({ s: ':a', o: '2' })).toEqual([]);
    expect(await matches({ s: ':a' })).toEqual([{ s: ':a', o: '1' }]);
    expect(await matches({ s: ':b' })).toEqual([{ s: ':b', o: '2' }, { s: ':b', o: '3' }]);
  });

  test('a scan skips the subjects whose only object for a sibling pattern is another than the row has', async () => {
    expect((await matches({ k: ':x' }, [q])).map(({ s }) => s).sort()).toEqual([':a', ':b', ':b', ':c']);
    expect(await matches({}, [q])).toHaveLength(44);
  });

  test('the size is the number of matches', () => {
    expect([{ s: ':b' }, { o: '0' }, { s: ':unknown' }].map(injected => p.size(rowOf(injected), 100))).toEqual([2, 40, 0]);
  });
});
