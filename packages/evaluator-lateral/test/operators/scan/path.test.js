const { algebraOf } = require('../../support/algebra');
const { columnOf, ROUTE, rowsOf } = require('../../support/operators');
const { watchedSource } = require('../../support/sources');

const data = ':a :p :b . :b :p :c . :x :p :x .';

function path(text) {
  return { type: 'path', path: algebraOf(text), route: ROUTE };
}

test('a path is walked forwards from an injected subject', async () => {
  const source = watchedSource(data, { waits: true });
  expect(await columnOf('o', path('?s :p+ ?o'), { source, injected: { s: ':a' } })).toEqual([':b', ':c']);
  expect(source.lookups).toEqual([':a :p ?', ':b :p ?', ':c :p ?']);
});

test('a path is walked backwards from an injected object', async () => {
  const source = watchedSource(data);
  expect(await columnOf('s', path('?s :p+ ?o'), { source, injected: { o: ':c' } })).toEqual([':b', ':a']);
  expect(source.lookups[0]).toBe('? :p :c');
});

test('with both ends injected, it tests whether they are connected', async () => {
  expect(await rowsOf(path('?s :p+ ?o'), { data, injected: { s: ':a', o: ':c' } })).toEqual([{ s: ':a', o: ':c' }]);
  expect(await rowsOf(path('?s :p+ ?o'), { data, injected: { s: ':c', o: ':a' } })).toEqual([]);
});

test('one variable at both ends finds cycles', async () => {
  expect(await rowsOf(path('?s :p+ ?s'), { data })).toEqual([{ s: ':x' }]);
});

test('at length zero, a constant matches itself anywhere, but an injected term only if it is in the graph', async () => {
  expect(await columnOf('o', path(':z :p* ?o'), { data })).toEqual([':z']);
  expect(await columnOf('o', path('?s :p* ?o'), { data, injected: { s: ':z' } })).toEqual([]);
  expect(await columnOf('o', path('?s :p* ?o'), { data, injected: { s: ':c' } })).toEqual([':c']);
});
