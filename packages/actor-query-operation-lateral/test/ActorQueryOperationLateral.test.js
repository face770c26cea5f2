// The actor is made by hand, with the mediators of a stock Comunica engine.
const { parse } = require('@comunica-lateral/actor-query-parse-lateral/lib/parse');
const { SEALED_QUERY, rewriteForEngine, withoutLateral } = require('@comunica-lateral/algebra-lateral/internal');
const { KeysInitQuery } = require('@comunica/context-entries');
const { ActionContext, Bus } = require('@comunica/core');
const { QueryEngine } = require('@comunica/query-sparql');
const { actorOf } = require('../../../test/support/engines');
const { bag, EX, PREFIX, storeOf, toRow } = require('../../../test/support/rows');
const { ActorQueryOperationLateral } = require('../src');

const DATA = ':a a :T ; :n 1, 2 . :b a :T ; :n 3 . :c a :T .';
const GREATEST = 'SELECT ?s ?n { ?s a :T LATERAL { SELECT ?s ?n { ?s :n ?n } ORDER BY DESC(?n) LIMIT 1 } }';

const engine = new QueryEngine();
const processor = actorOf(engine, 'query-process/actors#sequential');
const mediators = {
  mediatorBindingsAggregatorFactory: actorOf(engine, 'query-operation/actors#group').mediatorBindingsAggregatorFactory,
  mediatorExpressionEvaluatorFactory: actorOf(engine, 'query-operation/actors#filter').mediatorExpressionEvaluatorFactory,
  mediatorFunctionFactory: actorOf(engine, 'expression-evaluator-factory/actors#default').mediatorFunctionFactory,
  mediatorHttp: actorOf(engine, 'dereference/actors#http').mediatorHttp,
  mediatorMergeBindingsContext: processor.mediatorMergeBindingsContext,
  mediatorQueryOperation: processor.mediatorQueryOperation,
  mediatorTermComparatorFactory: actorOf(engine, 'query-operation/actors#orderby').mediatorTermComparatorFactory,
};

const createActor = args => new ActorQueryOperationLateral({ name: 'actor', bus: new Bus({ name: 'bus' }), ...mediators, ...args });

/** The action that the optimize bus would leave for this actor: a sealed clause, and a context with identified sources. */
async function actionOf(text, entries) {
  const parsed = parse(PREFIX + text);
  const query = withoutLateral(parsed);
  const standIn = await processor.parse('ASK { ?s ?p ?o }', new ActionContext({ sources: [storeOf(DATA)], ...entries }));
  const { context } = await processor.optimize(standIn.operation, standIn.context);
  return {
    operation: rewriteForEngine(parsed).operation,
    context: context.delete(KeysInitQuery.queryString).set(KeysInitQuery.query, query)
      .set({ name: SEALED_QUERY }, { optimizers: processor.mediatorOptimizeQueryOperation.bus, query }),
  };
}

async function select(actor, text, entries) {
  const { bindingsStream } = await actor.run(await actionOf(text, entries));
  return bag((await bindingsStream.toArray()).map(toRow));
}

describe('test', () => {
  test('passes for a sealed clause', async () => {
    expect((await createActor().test(await actionOf(GREATEST))).isPassed()).toBe(true);
  });

  test('fails for any other operation', async () => {
    const result = await createActor().test({ operation: { type: 'lateral' }, context: new ActionContext() });
    expect(result.getFailMessage()).toMatch('only supports sealed-lateral operations');
  });
});

describe('run', () => {
  test.each(['prepared', 'general'])('evaluates the right side for each left row on the %s path', async (lateralPath) => {
    expect(await select(createActor({ lateralPath }), GREATEST)).toEqual(['?n=2 ?s=:a', '?n=3 ?s=:b']);
  });

  test('gives metadata that tells which variables can be unbound', async () => {
    const output = await createActor().run(await actionOf('SELECT ?s ?n { ?s a :T LATERAL { OPTIONAL { ?s :n ?n } } }'));
    const { variables, state } = await output.metadata();
    output.bindingsStream.destroy();
    expect(output.type).toBe('bindings');
    expect(variables.map(({ variable, canBeUndef }) => [variable.value, canBeUndef])).toEqual([['s', false], ['n', true]]);
    expect(state.valid).toBe(true);
  });

  test('lets Comunica compute an extension function', async () => {
    const extensionFunctions = { [`${EX}second`]: async ([, second]) => second };
    const query = 'SELECT ?x { :b :n ?n LATERAL { BIND(:second(0, ?n) AS ?x) } }';
    expect(await select(createActor(), query, { extensionFunctions })).toEqual(['?x=3']);
  });

  test('lets Comunica compute a built-in function if lateralValues says so', async () => {
    const query = 'SELECT ?x { :b :n ?n LATERAL { BIND(ABS(1 - ?n) AS ?x) } }';
    expect(await select(createActor({ lateralValues: 'comunica' }), query)).toEqual(['?x=2']);
  });

  test('takes a setting from its config, unless the context has it', async () => {
    const actor = createActor({ lateralBatchSize: 0 });
    await expect(select(actor, GREATEST)).rejects.toThrow('lateralBatchSize must be a whole number of at least 1, not 0.');
    expect(await select(actor, GREATEST, { lateralBatchSize: 1 })).toHaveLength(2);
  });

  test('reads the target of a SERVICE through the fetch function of the context', async () => {
    const turtle = `${PREFIX} :a :label "A" . :z :label "Z" .`;
    const fetch = jest.fn(async () => new Response(turtle, { headers: { 'content-type': 'text/turtle' } }));
    const query = 'SELECT ?s ?label { ?s a :T LATERAL { SERVICE <http://service.invalid/labels.ttl> { ?s :label ?label } } }';
    expect(await select(createActor(), query, { fetch })).toEqual(['?label="A" ?s=:a']);
    expect(fetch.mock.calls.map(([url]) => String(url))).toEqual(['http://service.invalid/labels.ttl']);
  });
});
