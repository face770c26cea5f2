const { inspect } = require('node:util');
const { build: { DF } } = require('@comunica-lateral/algebra-lateral/internal');
const { ActionContextKey } = require('@comunica/core');
const { Bindings, BindingsFactory } = require('@comunica/utils-bindings-factory');
const { bindingsMaker } = require('../src/bindings');

const factory = new BindingsFactory(DF);
const [a, b, c] = [...'abc'].map(name => DF.variable(name));
const [one, two, three] = [...'123'].map(text => DF.literal(text));
const KEY = new ActionContextKey('key');

const make = bindingsMaker([a, b, c], entries => factory.bindings(entries));
const stock = factory.fromRecord({ a: one, c: two });
const [smaller, larger, conflicting] = [{ b: three }, { a: one, b: three, d: one }, { a: three }].map(each => factory.fromRecord(each));

/** Bindings as their entries and their context entry. Any other result stays as it is. */
const plain = result => result?.type === 'bindings' ? [[...result], result.getContextEntry(KEY)] : result;

/** Each use of bindings, by the member that it calls. */
const USES = {
  'type': it => it.type,
  'size': it => it.size,
  'has': it => [a, 'a', b, 'other', 'constructor'].map(key => it.has(key)),
  'get': it => [a, 'c', b, 'other', 'constructor'].map(key => it.get(key)),
  'set': it => it.set(b, three).set('a', three),
  'delete': it => it.delete(a),
  'keys': it => [...it.keys()],
  'values': it => [...it.values()],
  'forEach'(it) {
    const visit = jest.fn();
    it.forEach(visit);
    return visit.mock.calls;
  },
  'the iterator': it => [...it],
  'equals': it => [stock, make([one, undefined, two]), smaller, make([one, undefined, three]), undefined].map(other => it.equals(other)),
  'equals, as the argument': it => [stock, smaller].map(other => other.equals(it)),
  'filter': it => it.filter((term, variable) => variable.equals(c) && term.equals(two)),
  'map': it => it.map((term, variable) => DF.literal(variable.value + term.value)),
  'merge': it => [smaller, larger, conflicting, make([one, three, two])].map(other => plain(it.merge(other))),
  'merge, as the argument': it => [smaller, larger, conflicting].map(other => plain(other.merge(it))),
  'merge, with a context': it => [it.merge(smaller.setContextEntry(KEY, 1)), larger.setContextEntry(KEY, 2).merge(it)].map(plain),
  'mergeWith': it => it.mergeWith((own, other) => DF.literal(own.value + other.value), conflicting),
  'mergeWith, as the argument': it => conflicting.mergeWith((own, other) => DF.literal(own.value + other.value), it),
  'setContextEntry': it => it.setContextEntry(KEY, 1),
  'setContextEntryRaw': it => it.setContextEntryRaw(KEY, 1),
  'deleteContextEntry': it => it.deleteContextEntry(KEY),
  'deleteContextEntryRaw': it => it.deleteContextEntryRaw(KEY),
  'getContext': it => it.getContext(),
  'getContextEntry': it => it.getContextEntry(KEY),
  'toString': it => it.toString(),
  'instanceof': it => it instanceof Bindings,
  'JSON.stringify': it => JSON.stringify(it),
  'fromBindings of the factory': it => factory.fromBindings(it),
};

describe.each([['directly', it => it], ['behind a Proxy', it => new Proxy(it, {})]])('used %s', (_, wrap) => {
  test.each(Object.entries(USES))('%s gives what it does for the bindings of Comunica, and changes nothing', (_name, use) => {
    const ours = wrap(make([one, undefined, two]));
    expect(plain(use(ours))).toEqual(plain(use(stock)));
    expect(plain(ours)).toEqual(plain(stock));
  });
});

test('the uses above cover each public member of the class of Comunica', () => {
  const unlisted = Object.getOwnPropertyNames(Bindings.prototype).filter(name => !Object.hasOwn(USES, name));
  expect(unlisted.sort()).toEqual(['constructor', 'createBindingsWithContexts', 'iteratorToIterable', 'mapIterable']);
});

test('they are printed as the bindings of Comunica are', () => {
  expect(inspect(make([one, undefined, two]))).toBe(inspect(stock));
});

test('reading makes no bindings of Comunica, and other uses make them once', () => {
  const create = jest.fn(entries => factory.bindings(entries));
  const ours = bindingsMaker([a], create)([one]);
  create.mockClear();
  expect([ours.get(a), ours.size, [...ours], create.mock.calls.length]).toEqual([one, 1, [[a, one]], 0]);
  expect([ours.delete(a).size, ours.set(b, two).size, create.mock.calls.length]).toEqual([0, 2, 1]);
});

test('the results of two queries are deeply equal if their terms are', () => {
  const [first, same, different] = [one, one, two].map(term => bindingsMaker([a], entries => factory.bindings(entries))([term]));
  expect(first).toEqual(same);
  expect(first).not.toEqual(different);
});
