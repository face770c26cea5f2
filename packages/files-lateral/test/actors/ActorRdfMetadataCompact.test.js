const { Readable } = require('node:stream');
const { SEALED_QUERY } = require('@comunica-lateral/algebra-lateral/internal');
const { KeysInitQuery } = require('@comunica/context-entries');
const { ActionContext, Bus } = require('@comunica/core');
const { DataFactory } = require('rdf-data-factory');
const { quadsOf, spell } = require('../../../../test/support/rows');
const { ActorRdfMetadataCompact } = require('../../src/actors/ActorRdfMetadataCompact');
const { readCompactly } = require('../../src/actors/compacting');

const withoutLateral = new ActionContext().set(KeysInitQuery.dataFactory, new DataFactory());
const withLateral = withoutLateral.setRaw(SEALED_QUERY, {});
const actor = new ActorRdfMetadataCompact({ name: 'actor', bus: new Bus({ name: 'bus' }) });

const run = turtle => actor.run({ quads: Readable.from(quadsOf(turtle)), triples: true, context: withLateral });
const asText = quads => [...quads].map(({ subject, predicate, object }) => [subject, predicate, object].map(spell).join(' '));

test.each([
  ['accepts triples for a query with LATERAL', true, withLateral, true],
  ['refuses a document that may have named graphs', false, withLateral, false],
  ['refuses a query without LATERAL', true, withoutLateral, false],
])('%s', async (_name, triples, context, isAccepted) => {
  expect((await actor.test({ triples, context })).isPassed()).toBe(isAccepted);
});

test('gives every triple both as metadata and as data, in the document\'s order', async () => {
  const { data, metadata } = await run(':b :n 2 . :a :n 1 .');
  expect(asText(await metadata.toArray())).toEqual([':b :n 2', ':a :n 1']);
  expect(asText(await data.toArray())).toEqual([':b :n 2', ':a :n 1']);
});

test('offers the filled store to the source actor, even if the metadata is never read', async () => {
  const { data } = await run(':b :n 2 . :a :n 1 .');
  const store = await readCompactly(data);
  expect(asText(store.added())).toEqual([':b :n 2', ':a :n 1']);
});

test('keeps a parse error that comes before the first reader, and fails the data with it', async () => {
  const quads = new Readable({ objectMode: true, read: () => quads.destroy(new Error('Unexpected dot.')) });
  const { data, metadata } = await actor.run({ quads, triples: true, context: withLateral });
  await new Promise(resolve => metadata.on('close', resolve));
  await expect(data.toArray()).rejects.toThrow('Unexpected dot.');
});
