const { toSse } = require('@comunica-lateral/algebra-lateral');
const { KeysInitQuery } = require('@comunica/context-entries');
const { ActionContext, Bus } = require('@comunica/core');
const { DataFactory } = require('rdf-data-factory');
const { ActorQueryParseLateral } = require('../src');

const DF = new DataFactory();
const context = new ActionContext().set(KeysInitQuery.dataFactory, DF);

const createActor = args => new ActorQueryParseLateral({ name: 'actor', bus: new Bus({ name: 'bus' }), ...args });

describe('test', () => {
  test.each([
    ['ASK { LATERAL { } }', undefined],
    ['ASK { LATERAL { } }', { language: 'sparql', version: '1.2' }],
    ['ASK { LET (?x := 1) }', undefined],
    ['ASK { SERVICE <loop:> { } }', undefined],
  ])('passes for %s in the format %j', async (query, queryFormat) => {
    expect((await createActor().test({ query, queryFormat, context })).isPassed()).toBe(true);
  });

  test.each([
    ['ASK { ?lateral <urn:lateral> "LATERAL" } # LATERAL', undefined],
    ['{ lateral { name } }', { language: 'graphql', version: '1.0' }],
  ])('fails for %s in the format %j', async (query, queryFormat) => {
    expect((await createActor().test({ query, queryFormat, context })).getFailMessage()).toMatch('only parses SPARQL queries with LATERAL');
  });
});

describe('run', () => {
  test('gives the algebra and the declared base', async () => {
    const { operation, baseIRI } = await createActor().run({ query: 'BASE <http://example.org/> ASK { LATERAL { ?s <p> 1 } }', context });
    expect(toSse(operation)).toBe('(ask (lateral (table unit) (bgp (triple ?s <http://example.org/p> 1))))');
    expect(operation.input.type).toBe('lateral');
    expect(baseIRI).toBe('http://example.org/');
  });

  test('resolves IRIs against the base of the action', async () => {
    const { operation } = await createActor().run({ query: 'ASK { LATERAL { ?s <p> 1 } }', baseIRI: 'http://example.org/', context });
    expect(toSse(operation)).toContain('<http://example.org/p>');
  });

  test.each([
    ['those of the stock parser', undefined, '<urn:stock:p>'],
    ['its own, if it has any', { ex: 'urn:own:' }, '<urn:own:p>'],
  ])('takes as default prefixes %s', async (_, prefixes, expected) => {
    const actor = createActor({ prefixes, stockParser: { prefixes: { ex: 'urn:stock:' } } });
    expect(toSse((await actor.run({ query: 'ASK { LATERAL { ?s ex:p 1 } }', context })).operation)).toContain(expected);
  });

  test.each([
    [{}, true],
    [{ stockParser: { minimalErrorMessages: true } }, false],
    [{ stockParser: { minimalErrorMessages: true }, minimalErrorMessages: false }, true],
  ])('with the arguments %j, whether a grammar error names its line is %s', async (args, hasLine) => {
    const error = await createActor(args).run({ query: 'ASK {\nLATERAL ?x }', context }).catch(thrown => thrown);
    expect(error).toBeInstanceOf(SyntaxError);
    expect(error.message.includes('line 2')).toBe(hasLine);
  });

  test('applies initialBindings and seals the clause', async () => {
    const withBindings = context.set(KeysInitQuery.initialBindings, [[DF.variable('x'), DF.namedNode('urn:a')]]);
    const { operation } = await createActor().run({ query: 'ASK { LATERAL { FILTER(?x) } }', context: withBindings });
    expect(operation.input.type).toBe('sealed-lateral');
    expect(toSse(operation)).toBe('(ask (lateral (table unit) (filter <urn:a> (table unit))))');
  });
});
