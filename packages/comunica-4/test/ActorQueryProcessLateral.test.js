const { KeysInitQuery } = require('@comunica/context-entries');
const { ActionContext, Bus, failTest } = require('@comunica/core');
const { BindingsFactory } = require('@comunica/utils-bindings-factory');
const { DataFactory } = require('rdf-data-factory');
const { ActorQueryProcessLateral } = require('../src/ActorQueryProcessLateral');
const { sealedClauseOf } = require('../src/convert');
const { parse } = require('../src/parse');

const DF = new DataFactory();
const QUERY = 'ASK { ?s <a:p> ?o LATERAL { ?o <a:q> ?n } }';
const context = new ActionContext();

/** The mediator gives back its action, so `run` resolves to what the actor puts back on the bus. */
const mediatorQueryProcess = { mediate: async action => action };
const createActor = (bus = new Bus({ name: 'bus' })) => new ActorQueryProcessLateral({ name: 'lateral', bus, mediatorQueryProcess });

test('moves before the actors that are already on its bus', () => {
  const bus = new Bus({ name: 'bus' });
  bus.subscribe({ name: 'stock', test: async () => failTest('unused') });
  createActor(bus);
  expect(bus.publish({ query: '', context }).map(({ actor }) => actor.name)).toEqual(['lateral', 'stock']);
});

test.each([
  ['accepts algebra with LATERAL', parse(QUERY), true],
  ['refuses algebra without LATERAL', parse('ASK { ?s ?p ?o }'), false],
  ['leaves a text to the parse actor', QUERY, false],
])('%s', async (_name, query, isAccepted) => {
  expect((await createActor().test({ query, context })).isPassed()).toBe(isAccepted);
});

test('puts the sealed query back on the bus, and does not accept it a second time', async () => {
  const actor = createActor();
  const action = await actor.run({ query: parse(QUERY), context });
  expect(sealedClauseOf(action.query.input).pattern.type).toBe('lateral');
  expect((await actor.test(action)).isPassed()).toBe(false);
});

test('seals only the updates that have LATERAL', async () => {
  const query = parse('CLEAR DEFAULT ; INSERT { ?s <a:q> ?o } WHERE { ?s <a:p> ?o LATERAL { } }');
  const { query: { updates } } = await createActor().run({ query, context });
  expect(updates[0]).toBe(query.updates[0]);
  expect(sealedClauseOf(updates[1].where).pattern.type).toBe('lateral');
});

test.each(['initialBindings', KeysInitQuery.initialBindings.name])('puts the initial bindings under %s into the clause', async (key) => {
  const bindings = new BindingsFactory(DF).fromRecord({ s: DF.namedNode('a:chosen') });
  const { query } = await createActor().run({ query: parse(QUERY), context: new ActionContext({ [key]: bindings }) });
  expect(JSON.stringify(sealedClauseOf(query.input).pattern)).toContain('a:chosen');
});
