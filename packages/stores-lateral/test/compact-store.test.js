const { build } = require('@comunica-lateral/algebra-lateral/internal');
const { quadsOf, spell } = require('../../../test/support/rows');
const { compactStoreOf: storeOf } = require('../../evaluator-lateral/test/support/sources');
const { CompactStore } = require('../src/compact-store');

const POSITIONS = ['subject', 'predicate', 'object', 'graph'];
const textOf = terms => terms.map(term => term.termType === 'DefaultGraph' ? 'default' : spell(term)).join(' ');
const termsOf = quad => POSITIONS.map(position => quad[position]);

/** The quads that match some terms, sorted. An `undefined` term matches any. */
function find(store, ...terms) {
  const [cursor, found] = [store.find(...terms.map(term => term && store.encode(term))), []];
  while (cursor.advance()) {
    found.push(textOf(termsOf(cursor).map(id => store.decode(id))));
  }
  return found.sort();
}

test.each([
  ['one graph', ':a :p :a, :b ; :q :b . :b :p :a ; :q 1 .'],
  ['several graphs', ':a :p :a, :b . :g { :a :p :b ; :q :b . :b :p :a } :h { :a :p :b . :b :q 1 }'],
])('in %s, a lookup by any set of positions finds what a filter over all quads does', (_, trig) => {
  const [store, quads] = [storeOf(trig), quadsOf(trig).map(termsOf)];
  for (const quad of quads) {
    for (let given = 0; given < 16; given++) {
      const terms = quad.map((term, position) => given & 1 << position ? term : undefined);
      const expected = quads.filter(other => terms.every((term, position) => !term || term.equals(other[position])));
      expect(find(store, ...terms)).toEqual(expected.map(textOf).sort());
    }
  }
});

test('a duplicate quad is found once, but listed as it was added', () => {
  const store = storeOf(':a :p 2, 1, 2 .');
  expect(find(store)).toEqual([':a :p 1 default', ':a :p 2 default']);
  expect(Array.from(store.added(), ({ object }) => object.value)).toEqual(['2', '1', '2']);
});

test('terms with the same text have different IDs if their kind, datatype or language differs', () => {
  const trig = ':a :p :b, "http://example.org/b", "1", 1, "1"@en, "1"@nl .';
  const [store, objects] = [storeOf(trig), quadsOf(trig).map(({ object }) => object)];
  const ids = objects.map(term => store.encode(term));
  expect(new Set(ids).size).toBe(6);
  expect(ids.map(id => spell(store.decode(id)))).toEqual(objects.map(spell));
});

test('a term that is not in the store has no ID', () => {
  const store = storeOf(':a :p "x" .');
  expect([build.DF.literal('x', 'en'), build.DF.namedNode('urn:other')].map(term => store.encode(term))).toEqual([undefined, undefined]);
});

test('the store grows beyond its first array', () => {
  const store = storeOf(`:a :p ${Array.from({ length: 600 }, (_, n) => n).join(', ')} .`);
  expect(store.size()).toBe(600);
  expect([0, 599].flatMap(n => find(store, undefined, undefined, build.integer(n)))).toEqual([':a :p 0 default', ':a :p 599 default']);
});

test('it finds two runs of added quads that are equal', () => {
  const factory = build.DF;
  const store = new CompactStore(factory);
  const add = n => store.add(factory.quad(factory.namedNode(`urn:s${n % 30}`), factory.namedNode('urn:p'), factory.literal(`${n % 70}`)));
  Array.from({ length: 214 }, (_, n) => add(n));
  const starts = count => Array.from({ length: count }, (_, run) => 2 * run);
  expect([store.hasEqualRuns(starts(105), 2), store.hasEqualRuns(starts(106), 2), store.hasEqualRuns([], 2)]).toEqual([false, true, false]);
});
