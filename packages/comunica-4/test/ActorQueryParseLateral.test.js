const { KeysInitQuery } = require('@comunica/context-entries');
const { ActionContext, Bus } = require('@comunica/core');
const { DataFactory } = require('rdf-data-factory');
const { ActorQueryParseLateral } = require('../src/ActorQueryParseLateral');
const { sealedClauseOf } = require('../src/convert');

const context = new ActionContext().set(KeysInitQuery.dataFactory, new DataFactory());
const createActor = args => new ActorQueryParseLateral({ name: 'actor', bus: new Bus({ name: 'bus' }), ...args });

test.each([
  ['accepts a query with LATERAL', 'ASK { LATERAL { } }', undefined, true],
  ['accepts the keyword in lower case', 'ASK { lateral { } }', { language: 'sparql' }, true],
  ['refuses a query where the word is no keyword', 'ASK { ?lateral <a:lateral> "LATERAL" } # LATERAL', undefined, false],
  ['refuses another query language', '{ lateral }', { language: 'graphql' }, false],
])('%s', async (_name, query, queryFormat, isAccepted) => {
  expect((await createActor().test({ query, queryFormat, context })).isPassed()).toBe(isAccepted);
});

test('seals the WHERE clause, and gives the query\'s base IRI', async () => {
  const { operation, baseIRI } = await createActor().run({ query: 'BASE <http://example.org/> ASK { ?s <p> ?o LATERAL { } }', context });
  expect([operation.type, baseIRI]).toEqual(['ask', 'http://example.org/']);
  expect(sealedClauseOf(operation.input).pattern).toMatchObject({
    type: 'lateral',
    input: [{ patterns: [{ predicate: { value: 'http://example.org/p' } }] }, { patterns: [] }],
  });
});

test.each([
  ['uses the prefixes of the stock parser', undefined, 'urn:stock:p'],
  ['prefers its own prefixes', { ex: 'urn:own:' }, 'urn:own:p'],
])('%s', async (_name, prefixes, iri) => {
  const actor = createActor({ stockParser: { prefixes: { ex: 'urn:stock:' } }, prefixes });
  const { operation } = await actor.run({ query: 'ASK { ?s ex:p ?o LATERAL { } }', context });
  expect(sealedClauseOf(operation.input).pattern.input[0].patterns[0].predicate.value).toBe(iri);
});

test('rejects a right side that assigns a left variable', async () => {
  await expect(createActor().run({ query: 'ASK { ?s ?p ?o LATERAL { BIND(1 AS ?o) } }', context })).rejects.toThrow(/assigns \?o/u);
});
