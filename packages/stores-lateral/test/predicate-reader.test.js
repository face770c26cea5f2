const { MemoryBudget } = require('@comunica-lateral/evaluator-lateral/lib/rows/memory-budget');
const { Store } = require('n3');
const { quadsOf, spell } = require('../../../test/support/rows');
const { termOf, upTo } = require('../../evaluator-lateral/test/support/operators');
const { compactStoreOf } = require('../../evaluator-lateral/test/support/sources');
const { NO_MATCH, UNDECIDED } = require('../src/encoded-store');
const { PredicateReader } = require('../src/predicate-reader');
const { TermIds, TermStore } = require('../src/term-store');

const data = ':g { :a :p 1 . :b :p 2, 3 . :c :q 4 } :h { :a :p 5 }';

/** Readers of `:p` in one store, by default an `N3.Store`, with functions that take and give terms in place of IDs. */
function open({ store = new TermStore(new Store(quadsOf(data)), new TermIds()), hasBudget = true } = {}) {
  const id = text => text && store.encode(termOf(text));
  const byGraph = new Map();
  const budget = hasBudget ? new MemoryBudget(1) : undefined;
  const readerIn = graph => byGraph.set(id(graph), new PredicateReader(store, id(':p'), id(graph), byGraph, budget)).get(id(graph));
  function objectsOf(reader, subject) {
    const objects = [];
    for (const quads = reader.find(id(subject), undefined); quads.advance();) {
      objects.push(spell(store.decode(quads.object)));
    }
    return objects;
  }
  return { store, id, readerIn, objectsOf };
}

test('after many lookups, a hash table answers in place of the store', () => {
  const { store, id, readerIn, objectsOf } = open();
  const reader = readerIn(':g');
  expect([reader.hashed, reader.onlyObject(id(':a'))]).toEqual([0, UNDECIDED]);
  upTo(20).forEach(() => objectsOf(reader, ':b'));
  const find = jest.spyOn(store, 'find');
  expect([reader.hashed, objectsOf(reader, ':b'), reader.size(id(':b'), undefined, 9)]).toEqual([3, ['2', '3'], 2]);
  expect([':a', ':b', ':c'].map(subject => reader.onlyObject(id(subject)))).toEqual([id('1'), UNDECIDED, NO_MATCH]);
  expect(find).not.toHaveBeenCalled();
});

test('checks of both subject and object count towards the table by subject', () => {
  const reader = open().readerIn(':g');
  upTo(20).forEach(() => reader.recordCheck());
  expect(reader.hashed).toBe(3);
});

test('without a budget, nothing is hashed', () => {
  const { readerIn, objectsOf } = open({ hasBudget: false });
  const reader = readerIn(':g');
  expect(upTo(20).map(() => objectsOf(reader, ':b')).at(-1)).toEqual(['2', '3']);
  expect(reader.hashed).toBe(0);
});

test('a hash table of all graphs also answers a lookup in one', () => {
  const { store, readerIn, objectsOf } = open();
  const inAllGraphs = readerIn(undefined);
  upTo(20).forEach(() => objectsOf(inAllGraphs, ':a'));
  const find = jest.spyOn(store, 'find');
  expect([objectsOf(inAllGraphs, ':a'), objectsOf(readerIn(':h'), ':a')]).toEqual([['1', '5'], ['5']]);
  expect(find).not.toHaveBeenCalled();
});

test('a file is asked for its column only after 64 lookups', () => {
  const { id, readerIn } = open({ store: compactStoreOf(data) });
  const reader = readerIn(':g');
  expect(upTo(65).map(() => reader.onlyObject(id(':a')))).toEqual([...Array(64).fill(UNDECIDED), id('1')]);
});
