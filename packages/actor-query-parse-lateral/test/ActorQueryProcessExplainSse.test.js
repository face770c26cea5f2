const { parse } = require('@comunica-lateral/actor-query-parse-lateral');
const { KeysInitQuery } = require('@comunica/context-entries');
const { ActionContext, Bus } = require('@comunica/core');
const { ActorQueryProcessExplainSse } = require('../src/ActorQueryProcessExplainSse');

const queryProcessor = { parse: async (query, context) => ({ operation: parse(query), context }) };
const actor = new ActorQueryProcessExplainSse({ name: 'actor', bus: new Bus({ name: 'bus' }), queryProcessor });

test.each([
  ['accepts the mode sse under its full key', { [KeysInitQuery.explain.name]: 'sse' }, true],
  ['accepts the mode sse under its short key', { explain: 'sse' }, true],
  ['refuses another mode', { explain: 'parsed' }, false],
  ['refuses a query that is not to be explained', {}, false],
])('%s', async (_name, entries, isAccepted) => {
  expect((await actor.test({ query: 'ASK { }', context: new ActionContext(entries) })).isPassed()).toBe(isAccepted);
});

test('gives the parsed algebra as an S-expression', async () => {
  const { result } = await actor.run({ query: 'SELECT ?n { ?s <a:p> ?o LATERAL { ?o <a:q> ?n } }', context: new ActionContext() });
  expect(result).toMatchObject({ explain: true, type: 'sse' });
  expect(result.data.replaceAll(/\s+/gu, ' ').trim())
    .toBe('(project (?n) (lateral (bgp (triple ?s <a:p> ?o)) (bgp (triple ?o <a:q> ?n))))');
});
