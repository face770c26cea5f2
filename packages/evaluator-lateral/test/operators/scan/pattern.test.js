const { build } = require('@comunica-lateral/algebra-lateral/internal');
const { columnOf, explained, lateral, pattern, rowsOf, termOf, upTo, valuesOf } = require('../../support/operators');
const { catalogOf, memorySource, watchedSource } = require('../../support/sources');

const data = ':a :p :a, :b ; :q 1 . :b :p :c . :g { :c :p :d }';

test('injected terms are part of the lookup, and the other variables are bound', async () => {
  const source = watchedSource(data, { waits: true });
  expect(await rowsOf(pattern('?s ?p ?o'), { source, injected: { s: ':b' } })).toEqual([{ s: ':b', p: ':p', o: ':c' }]);
  expect(source.lookups).toEqual([':b ? ?']);
});

test('a variable that occurs twice has one term', async () => {
  expect(await rowsOf(pattern('?s :p ?s'), { data })).toEqual([{ s: ':a' }]);
});

test('a variable as the graph matches only named graphs', async () => {
  expect(await rowsOf(pattern('?s :p ?o ?g'), { data })).toEqual([{ s: ':c', o: ':d', g: ':g' }]);
});

test('an injected literal matches nothing as a subject or predicate', async () => {
  expect(await rowsOf(pattern('?x ?p ?o'), { data, injected: { x: '1' } })).toEqual([]);
  expect(await rowsOf(pattern('?s ?x ?o'), { data, injected: { x: '1' } })).toEqual([]);
});

test('an injected blank node matches only itself', async () => {
  const plan = lateral(pattern(':a :has ?b'), pattern('?b :n ?n'));
  expect(await columnOf('n', plan, { data: ':a :has [ :n 1 ] . [] :n 2 .' })).toEqual(['1']);
});

test('only the sources of the route are read', async () => {
  const catalog = catalogOf([1, 2, 3].map(n => memorySource(`:a :n ${n} .`)));
  expect(await columnOf('n', { ...pattern(':a :n ?n'), route: { sources: [0, 2] } }, { catalog })).toEqual(['1', '3']);
});

test('FROM replaces the default graph', async () => {
  const catalog = catalogOf([memorySource(data)], { from: { default: [termOf(':g')], named: [] } });
  expect(await rowsOf(pattern('?s :p ?o'), { catalog })).toEqual([{ s: ':c', o: ':d' }]);
});

test('a triple term with variables is matched against each quad', async () => {
  const plan = pattern('?s :says ?o');
  plan.pattern.object = build.DF.quad(termOf('?s'), termOf(':n'), termOf('?n'));
  expect(await rowsOf(plan, { data: ':a :says <<( :a :n 1 )>>, <<( :b :n 2 )>>, 3 .' })).toEqual([{ s: ':a', n: '1' }]);
});

test('an error of the source fails the query', async () => {
  await expect(rowsOf(pattern('?s :p ?o'), { source: watchedSource(data, { failsOn: '? :p ?' }) })).rejects.toThrow('the source broke');
});

test('as the outer scan, it reports its number of matches', async () => {
  const forecast = { trackOuterScan: jest.fn(() => () => undefined) };
  await rowsOf({ ...pattern('?s :n ?n'), isOuterScan: true }, { data: ':a :n 1, 2, 3 ; :m 4 .', forecast });
  expect(await forecast.trackOuterScan.mock.calls[0][0].total()).toBe(3);
});

test('the physical plan says when many lookups have made the store hash a predicate', async () => {
  const subjects = upTo(200).map(n => `:s${n}`);
  const options = { data: subjects.map(subject => `${subject} :n 1 .`).join(' ') };
  const noteAfter = async left => (await explained(lateral(valuesOf('s', left), pattern('?s :n ?n')), options)).nodes.at(-1).how;
  expect(await noteAfter([':s1'])).toBe('');
  expect(await noteAfter(subjects)).toBe('after many lookups, 200 quads hashed');
});
