const { isSimplePattern } = require('../../../src/operators/scan/encoded-pattern');
const { ACTIVE_GRAPH_NAME } = require('../../../src/rows/row');
const { pattern, rowsOf } = require('../../support/operators');
const { memorySource } = require('../../support/sources');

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
