const { Readable } = require('node:stream');
const { SEALED_QUERY } = require('@comunica-lateral/algebra-lateral/internal');
const { CompactStore } = require('@comunica-lateral/stores-lateral/lib/compact-store');
const { KeysInitQuery } = require('@comunica/context-entries');
const { ActionContext, Bus } = require('@comunica/core');
const { AlgebraFactory } = require('@comunica/utils-algebra');
const { DataFactory } = require('rdf-data-factory');
const { RdfStore } = require('rdf-stores');
const { EX, quadsOf, toRow } = require('../../../../test/support/rows');
const { ActorQuerySourceIdentifyHypermediaStore } = require('../../src/actors/ActorQuerySourceIdentifyHypermediaStore');
const { withFilledStore } = require('../../src/actors/compacting');

const DF = new DataFactory();
const url = `${EX}data.ttl`;
const withoutLateral = new ActionContext().set(KeysInitQuery.dataFactory, DF);
const withLateral = withoutLateral.setRaw(SEALED_QUERY, {});
const actor = new ActorQuerySourceIdentifyHypermediaStore({
  name: 'actor',
  bus: new Bus({ name: 'bus' }),
  mediatorMergeBindingsContext: { mediate: async () => ({}) },
});

test.each([undefined, 'file'])('accepts a document with the forced type %p, ranked just above the stock actor\'s 0', async (type) => {
  expect((await actor.test({ url, forceSourceType: type })).get()).toEqual({ filterFactor: Number.MIN_VALUE });
});

test('refuses a source that is forced to another type', async () => {
  expect((await actor.test({ url, forceSourceType: 'sparql' })).isFailed()).toBe(true);
});

describe.each([['without', withoutLateral, RdfStore], ['with', withLateral, CompactStore]])('%s LATERAL', (_name, context, Store) => {
  test(`loads a document into a ${Store.name}, and Comunica reads its rows in the document's order`, async () => {
    const { source } = await actor.run({ url, quads: Readable.from(quadsOf(':b :n 2 . :a :n 1 . :a :other 3 .')), context });
    expect(source.store).toBeInstanceOf(Store);
    expect(source.referenceValue).toBe(url);
    const pattern = new AlgebraFactory(DF).createPattern(DF.variable('s'), DF.namedNode(`${EX}n`), DF.variable('n'));
    expect((await source.queryBindings(pattern, context).toArray()).map(toRow)).toEqual([{ s: ':b', n: '2' }, { s: ':a', n: '1' }]);
  });

  test('names a local file in the error from parsing it', async () => {
    const quads = new Readable({ objectMode: true, read: () => quads.destroy(new Error('Unexpected dot.')) });
    await expect(actor.run({ url: 'file:///data.ttl', quads, context }))
      .rejects.toThrow('The file /data.ttl cannot be read. Unexpected dot.');
  });
});

test('uses the store that the metadata actor has filled, in place of a second one', async () => {
  const [quads, store] = [Readable.from([]), new CompactStore(DF)];
  withFilledStore(quads, async () => store);
  expect((await actor.run({ url, quads, context: withLateral })).source.store).toBe(store);
});
