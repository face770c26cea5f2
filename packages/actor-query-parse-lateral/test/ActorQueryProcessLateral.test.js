const { toSse } = require('@comunica-lateral/algebra-lateral');
const { KeysInitQuery } = require('@comunica/context-entries');
const { ActionContext, Bus, passTestVoid } = require('@comunica/core');
const { DataFactory } = require('rdf-data-factory');
const { ActorQueryProcessLateral, parse } = require('../src');

const DF = new DataFactory();
const TEXT = 'ASK { LATERAL { FILTER(?x) } }';
const withBindings = new ActionContext().set(KeysInitQuery.initialBindings, [[DF.variable('x'), DF.namedNode('urn:a')]]);

let bus;
let mediate;
let actor;

beforeEach(() => {
  bus = new Bus({ name: 'bus' });
  bus.subscribe({ name: 'sequential', test: async () => passTestVoid() });
  mediate = jest.fn(async () => ({ result: 'the result' }));
  actor = new ActorQueryProcessLateral({ name: 'lateral', bus, mediatorQueryProcess: { mediate } });
});

test('the actor goes before those that were on its bus', () => {
  expect(bus.publish({ query: TEXT, context: withBindings }).map(reply => reply.actor.name)).toEqual(['lateral', 'sequential']);
});

describe('test', () => {
  test.each([
    ['algebra with LATERAL and initialBindings', parse(TEXT), withBindings],
    ['the algebra of a DESCRIBE with LATERAL', parse('DESCRIBE ?s { LATERAL { ?s ?p ?o } }'), new ActionContext()],
  ])('passes for %s', async (_, query, context) => {
    expect((await actor.test({ query, context })).isPassed()).toBe(true);
  });

  test.each([
    ['a text', TEXT, withBindings],
    ['algebra without LATERAL', parse('ASK { FILTER(?x) }'), withBindings],
    ['algebra without initialBindings', parse(TEXT), new ActionContext()],
  ])('fails for %s', async (_, query, context) => {
    expect((await actor.test({ query, context })).getFailMessage()).toMatch('only takes algebra that has LATERAL');
  });
});

describe('run', () => {
  test('hands the sealed query, with initialBindings applied, back to the bus', async () => {
    expect(await actor.run({ query: parse(TEXT), context: withBindings })).toEqual({ result: 'the result' });
    const [{ query }] = mediate.mock.lastCall;
    expect(query.input.type).toBe('sealed-lateral');
    expect(toSse(query)).toBe('(ask (lateral (table unit) (filter <urn:a> (table unit))))');
  });

  test('does not take the query that it has handed back, but does take another with that context', async () => {
    await actor.run({ query: parse(TEXT), context: withBindings });
    const [{ query, context }] = mediate.mock.lastCall;
    expect((await actor.test({ query, context })).isPassed()).toBe(false);
    expect((await actor.test({ query: parse(TEXT), context })).isPassed()).toBe(true);
  });
});
