const { SEALED_QUERY } = require('@comunica-lateral/algebra-lateral/internal');
const { ActionContext, Bus } = require('@comunica/core');
const { ArrayIterator } = require('asynciterator');
const { DataFactory: { literal, namedNode, quad } } = require('n3');
const { ActorRdfUpdateQuadsLateral } = require('../src');

const iri = namedNode('urn:a');
const [good, bad] = [quad(iri, iri, literal('x')), quad(literal('x'), iri, iri)];
const inserting = entries =>
  ({ quadStreamInsert: new ArrayIterator([bad, good], { autoStart: false }), context: new ActionContext(entries) });
const mediatorUpdateQuads = { mediate: async action => action };
const actor = new ActorRdfUpdateQuadsLateral({ name: 'actor', bus: new Bus({ name: 'bus' }), mediatorUpdateQuads });
const takes = async action => (await actor.test(action)).isPassed();

test('it takes only the inserts of an update that our evaluator runs', async () => {
  expect(await takes(inserting({ [SEALED_QUERY]: {} }))).toBe(true);
  expect(await takes(inserting({}))).toBe(false);
  expect(await takes({ context: new ActionContext({ [SEALED_QUERY]: {} }) })).toBe(false);
});

test('it hands on the triples that are RDF, and does not take them again', async () => {
  const handedOn = await actor.run(inserting({ [SEALED_QUERY]: {} }));
  expect(await takes(handedOn)).toBe(false);
  expect(await handedOn.quadStreamInsert.toArray()).toEqual([good]);
});
