const { parse } = require('@comunica-lateral/actor-query-parse-lateral/lib/parse');
const { toSse } = require('@comunica-lateral/algebra-lateral');
const { SEALED_QUERY } = require('@comunica-lateral/algebra-lateral/internal');
const { KeysCore, KeysInitQuery } = require('@comunica/context-entries');
const { ActionContext, Bus } = require('@comunica/core');
const { ActorOptimizeQueryOperationLateral } = require('../src');

const WHERE = '{ ?s ?p ?o LATERAL { ?o ?q ?x } }';
const context = new ActionContext();

const createActor = args => new ActorOptimizeQueryOperationLateral({ name: 'actor', bus: new Bus({ name: 'bus' }), ...args });

test('a query without LATERAL passes through untouched', async () => {
  const action = { operation: parse('ASK { ?s ?p ?o }'), context };
  expect((await createActor().test(action)).isPassed()).toBe(true);
  expect(await createActor().run(action)).toBe(action);
});

test('a WHERE clause with LATERAL is sealed, with its correlated variables and the prefixes of its text', async () => {
  const text = `PREFIX ex: <urn:ex:> ASK ${WHERE}`;
  const { operation } = await createActor().run({ operation: parse(text), context: context.set(KeysInitQuery.queryString, text) });
  expect(operation).toMatchObject({
    type: 'ask',
    input: { type: 'sealed-lateral', metadata: { pattern: { type: 'lateral', correlated: ['o'] }, prefixes: { ex: 'urn:ex:' } } },
  });
});

test('the context gets the query with a join for LATERAL, and the bus for the evaluator', async () => {
  const actor = createActor();
  const output = await actor.run({ operation: parse(`ASK ${WHERE}`), context });
  const { optimizers, query } = output.context.get({ name: SEALED_QUERY });
  expect(toSse(query)).toBe('(ask (join (bgp (triple ?s ?p ?o)) (bgp (triple ?o ?q ?x))))');
  expect(output.context.get(KeysInitQuery.query)).toBe(query);
  expect(optimizers).toBe(actor.bus);
});

describe('after other optimizers', () => {
  async function optimize(original, rewritten) {
    return (await createActor().run({ operation: rewritten, context: context.set(KeysInitQuery.query, original) })).operation;
  }

  test('their rewrites of a query are undone', async () => {
    const original = parse('ASK { ?s ?p ?o LATERAL { } FILTER(?o) }');
    const pushedDown = parse('ASK { { ?s ?p ?o FILTER(?o) } LATERAL { } }');
    expect(toSse(await optimize(original, pushedDown))).toBe(toSse(original));
  });

  test('their rewrites of an update without LATERAL are kept', async () => {
    const update = where => `DELETE { ?s ?p ?o } WHERE { ${where} }`;
    const [parsed, pushedDown] = [update('?s ?p ?o LATERAL { } FILTER(?o)'), update('{ ?s ?p ?o FILTER(?o) } LATERAL { }')];
    const expandedMove = parse('DROP SILENT GRAPH <urn:g> ; DROP DEFAULT');
    const { updates } = await optimize(
      parse(`MOVE DEFAULT TO <urn:g> ; ${parsed}`),
      { type: 'compositeupdate', updates: [expandedMove, parse(pushedDown)] },
    );
    expect(updates.map(toSse)).toEqual([toSse(expandedMove), toSse(parse(parsed))]);
  });

  test('the DISTINCT that they have put around a CONSTRUCT is kept', async () => {
    const construct = parse(`CONSTRUCT { ?s ?p ?x } ${WHERE}`);
    expect(await optimize(construct, { type: 'distinct', input: construct }))
      .toMatchObject({ type: 'distinct', input: { type: 'construct', input: { type: 'sealed-lateral' } } });
  });
});

test.each([
  ['CONSTRUCT { ?s ?p ?x }', true, 'distinct'],
  ['CONSTRUCT { ?s ?p ?x }', false, 'construct'],
  ['DESCRIBE ?x', true, 'distinct'],
  ['ASK', true, 'ask'],
])('%s with distinctConstruct %s gets the type %s', async (form, isDistinct, type) => {
  const action = { operation: parse(`${form} ${WHERE}`), context: context.set(KeysInitQuery.distinctConstruct, isDistinct) };
  expect((await createActor().run(action)).operation.type).toBe(type);
});

describe('the warning for a left variable that a sub-select hides', () => {
  async function warningsOf(projection, args, entries) {
    const warn = jest.fn();
    const operation = parse(`ASK { ?s ?p ?o LATERAL { SELECT ${projection} { ?o ?q ?x } } }`);
    await createActor(args).run({ operation, context: new ActionContext(entries).set(KeysCore.log, { warn }) });
    return warn.mock.calls.map(([message]) => message);
  }

  test('is logged by default, unless the variable is projected', async () => {
    expect(await warningsOf('?x')).toEqual([expect.stringContaining('uses ?o without projecting it')]);
    expect(await warningsOf('?o ?x')).toEqual([]);
  });

  test.each([
    [false, undefined, 0], [undefined, false, 0], [false, true, 1],
  ])('with lateralWarnings %s in the config and %s in the context is logged %i times', async (inConfig, inContext, count) => {
    expect(await warningsOf('?x', { lateralWarnings: inConfig }, { lateralWarnings: inContext })).toHaveLength(count);
  });
});
