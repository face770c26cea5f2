const { Store } = require('n3');
const { quadsOf, spell } = require('../../../test/support/rows');
const { termOf, upTo } = require('../../evaluator-lateral/test/support/operators');
const { StoreCache } = require('../src/open-in-memory');
const { TermStore } = require('../src/term-store');

const cache = new StoreCache();
const open = store => new TermStore(store, cache.termIdsOf(store));

const data = ':a :p 1, "1" . :g { :a :q :b }';
const n3StoreOf = trig => new Store(quadsOf(trig));

/** The subject, predicate and object of each quad that matches some terms. */
function find(store, ...texts) {
  const found = [];
  for (const quads = store.find(...texts.map(text => text && store.encode(termOf(text)))); quads.advance();) {
    found.push([quads.subject, quads.predicate, quads.object].map(id => spell(store.decode(id))).join(' '));
  }
  return found;
}

test('a lookup by IDs finds the quads with those terms', () => {
  const store = open(n3StoreOf(data));
  expect(find(store, ':a', ':p')).toEqual([':a :p 1', ':a :p "1"']);
  expect(find(store, undefined, undefined, '"1"')).toEqual([':a :p "1"']);
  expect(find(store, undefined, undefined, undefined, ':g')).toEqual([':a :q :b']);
});

test('a term has an ID only if the store has it in some position', () => {
  const store = open(n3StoreOf(data));
  expect([':a', ':q', ':b', ':g', ':unknown', '2'].map(text => store.encode(termOf(text)))).toEqual([0, 1, 2, 3, undefined, undefined]);
});

test('a term keeps its ID in the next query, whether it was first looked up or found', () => {
  const n3Store = n3StoreOf(data);
  const quads = open(n3Store).find();
  quads.advance();
  expect(open(n3Store).encode(termOf(':a'))).toBe(quads.subject);
});

test('a large count is asked of the store once in each query', () => {
  const n3Store = n3StoreOf(`:a :p ${upTo(201)} .`);
  const [store, countQuads] = [open(n3Store), jest.spyOn(n3Store, 'countQuads')];
  expect([store.size(), store.size(), countQuads.mock.calls.length]).toEqual([201, 201, 1]);
  n3Store.addQuads(quadsOf(':b :p 1 .'));
  expect(open(n3Store).size()).toBe(202);
});

test.each([
  ['an N3.Store', n3StoreOf(data), true],
  ['a store that can only be read', { readQuads: () => quadsOf(data) }, false],
])('%s lists each graph once, and is known to scan in the order of its lookups only if it is from N3', (_, inner, isInScanOrder) => {
  const store = open(inner);
  expect(store.graphs().map(id => store.decode(id).value)).toEqual(['', termOf(':g').value]);
  expect(store.isInScanOrder()).toBe(isInScanOrder);
});
