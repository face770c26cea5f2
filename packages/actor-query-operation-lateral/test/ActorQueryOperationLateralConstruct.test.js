const { SEALED_QUERY } = require('@comunica-lateral/algebra-lateral/internal');
const { ActionContext, Bus, passTest } = require('@comunica/core');
const { ArrayIterator } = require('asynciterator');
const { DataFactory: { literal, namedNode, quad } } = require('n3');
const { ActorQueryOperationLateralConstruct } = require('../src');

const iri = namedNode('urn:a');
const [good, bad] = [quad(iri, iri, literal('x')), quad(literal('x'), iri, iri)];
const action = { operation: { type: 'construct' }, context: new ActionContext({ [SEALED_QUERY]: {} }) };

test('it hands a CONSTRUCT on to a custom actor once, and drops the triples that are not RDF', async () => {
  async function mediate(again) {
    expect((await actor.test(again)).isPassed()).toBe(false);
    return { type: 'quads', quadStream: new ArrayIterator([bad, good], { autoStart: false }) };
  }
  const mediatorQueryOperation = { mediate, mediateActor: async () => passTest({ name: 'custom' }) };
  const actor = new ActorQueryOperationLateralConstruct({ name: 'actor', bus: new Bus({ name: 'bus' }), mediatorQueryOperation });
  expect((await actor.test(action)).isPassed()).toBe(true);
  expect((await actor.test({ ...action, context: new ActionContext() })).isPassed()).toBe(false);
  expect(await (await actor.run(action)).quadStream.toArray()).toEqual([good]);
});
