const { ActionContext, Bus, passTestVoid } = require('@comunica/core');
const { ActorQuerySerializeLateral, parse } = require('../src');

const actionOf = (text, language = 'sparql') => ({ operation: parse(text), queryFormat: { language }, context: new ActionContext() });

let bus;
let actor;

beforeEach(() => {
  bus = new Bus({ name: 'bus' });
  bus.subscribe({ name: 'sparql', test: async () => passTestVoid() });
  actor = new ActorQuerySerializeLateral({ name: 'lateral', bus });
});

test('the actor goes before those that were on its bus', () => {
  expect(bus.publish(actionOf('ASK { }')).map(reply => reply.actor.name)).toEqual(['lateral', 'sparql']);
});

test('test passes for SPARQL with LATERAL', async () => {
  expect((await actor.test(actionOf('ASK { LATERAL { } }'))).isPassed()).toBe(true);
});

test.each([['ASK { }', 'sparql'], ['ASK { LATERAL { } }', 'graphql']])('test fails for %s as %s', async (text, language) => {
  expect((await actor.test(actionOf(text, language))).getFailMessage()).toMatch('only serializes SPARQL queries with LATERAL');
});

test('run prints the query', async () => {
  expect(await actor.run(actionOf('ASK { ?s ?p ?o LATERAL { } }'))).toEqual({ query: 'ASK\nWHERE {\n  ?s ?p ?o .\n  LATERAL { }\n}' });
});
