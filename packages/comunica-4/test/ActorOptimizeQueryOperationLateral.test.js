const { SEALED_QUERY } = require('@comunica-lateral/algebra-lateral/internal');
const { KeysCore, KeysInitQuery, KeysQueryOperation } = require('@comunica/context-entries');
const { ActionContext, Bus } = require('@comunica/core');
const { ActorOptimizeQueryOperationLateral } = require('../src/ActorOptimizeQueryOperationLateral');
const { sealedClauseOf } = require('../src/convert');
const { SOURCES } = require('../src/keys');
const { parse } = require('../src/parse');

const QUERY = 'ASK { ?s <a:p> ?o LATERAL { ?o <a:q> ?n } }';
const bus = new Bus({ name: 'bus' });
const mediatorOptimizeQueryOperation = { mediate: async ({ operation }) => ({ operation: { ...operation, isOptimized: true } }) };

function optimize(query, context = new ActionContext(), args = {}) {
  const actor = new ActorOptimizeQueryOperationLateral({ name: 'actor', bus, mediatorOptimizeQueryOperation, ...args });
  return actor.run({ operation: parse(query), context });
}

test('leaves a query without LATERAL, and its context, as they are', async () => {
  const context = new ActionContext().set(KeysInitQuery.queryString, 'ASK { ?s ?p ?o }');
  expect(await optimize('ASK { ?s ?p ?o }', context)).toEqual({ operation: parse('ASK { ?s ?p ?o }'), context });
});

test('seals the WHERE clause, and hands over its bus and the query with a join in place of LATERAL', async () => {
  const { operation, context } = await optimize(QUERY);
  expect(sealedClauseOf(operation.input).pattern.type).toBe('lateral');
  expect(context.getRaw(SEALED_QUERY).optimizers).toBe(bus);
  expect(context.getRaw(SEALED_QUERY).query).toMatchObject({ type: 'ask', input: { type: 'join' } });
  expect(context.get(KeysInitQuery.query)).toBe(context.getRaw(SEALED_QUERY).query);
});

test('hides the sources and the text, so that Comunica cannot send the whole query to an endpoint', async () => {
  const sources = [{ source: 'an endpoint' }];
  const given = new ActionContext().set(KeysQueryOperation.querySources, sources).set(KeysInitQuery.queryString, QUERY);
  const { context } = await optimize(QUERY, given);
  expect(context.get(KeysQueryOperation.querySources)).toEqual([]);
  expect(context.has(KeysInitQuery.queryString)).toBe(false);
  expect(context.get(SOURCES)).toBe(sources);
});

test('sends only the updates without LATERAL through the other optimizers', async () => {
  const { operation: { updates } } = await optimize('CLEAR DEFAULT ; INSERT { ?s <a:q> ?o } WHERE { ?s <a:p> ?o LATERAL { } }');
  expect(updates.map(({ type, isOptimized }) => [type, isOptimized])).toEqual([['clear', true], ['deleteinsert', undefined]]);
  expect(sealedClauseOf(updates[1].where)).toBeDefined();
});

test.each([
  ['is on by default', {}, {}, true],
  ['can be turned off in the config', { lateralWarnings: false }, {}, false],
  ['can be turned off in the context', {}, { lateralWarnings: false }, false],
  ['follows the context over the config', { lateralWarnings: false }, { lateralWarnings: true }, true],
])('the warning for a left variable that a sub-select hides %s', async (_name, args, entries, warns) => {
  const warnings = [];
  const context = new ActionContext(entries).set(KeysCore.log, { warn: message => warnings.push(message) });
  await optimize('ASK { ?s <a:p> ?o LATERAL { SELECT ?n { ?o <a:q> ?n } } }', context, args);
  expect(warnings).toEqual(warns ? [expect.stringContaining('uses ?o without projecting it')] : []);
});
