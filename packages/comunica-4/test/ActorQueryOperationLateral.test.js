// Running a clause needs an engine, so the tests in the repository's test/ folder do that.
const { sealWithInitialBindings } = require('@comunica-lateral/algebra-lateral/internal');
const { ActionContext, Bus } = require('@comunica/core');
const { ActorQueryOperationLateral } = require('../src/ActorQueryOperationLateral');
const { CARRIER_TYPE } = require('../src/convert');
const { parse, parseRequest } = require('../src/parse');

const QUERY = 'ASK { ?s <a:p> ?o LATERAL { ?o <a:q> ?n } }';
const actor = new ActorQueryOperationLateral({ name: 'actor', bus: new Bus({ name: 'bus' }) });
const check = operation => actor.test({ operation, context: new ActionContext() });

test('accepts a sealed clause', async () => {
  const { operation } = parseRequest(QUERY, {}, sealWithInitialBindings);
  expect((await check(operation.input)).isPassed()).toBe(true);
});

test('refuses an ordinary GRAPH, although a sealed clause is carried by a node of that type', async () => {
  const [graph] = parse('ASK { GRAPH ?g { ?s ?p ?o } LATERAL { } }').input.input;
  expect(graph.type).toBe(CARRIER_TYPE);
  expect((await check(graph)).getFailMessage()).toBe('This actor only evaluates patterns with LATERAL');
});

test('refuses a lateral node that has not been sealed', async () => {
  expect((await check(parse(QUERY).input)).isFailed()).toBe(true);
});
