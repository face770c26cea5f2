const { once } = require('node:events');
const { ActionContext } = require('@comunica/core');
const { ENGINES, PATHS, VERSIONS } = require('./support/engines');
const { PREFIX, storeOf, toRow } = require('./support/rows');
const { generatedSource, manualSource, pause, until } = require('./support/sources');

const QUERY = 'SELECT * { ?s :left ?x LATERAL { ?s :right ?y } }';

describe.each(VERSIONS.flatMap(version => PATHS.map(path => [version, path])))('%s, %s path', (version, lateralPath) => {
  const engine = ENGINES[version]();
  const start = (query, ...sources) => engine.queryBindings(PREFIX + query, { sources, lateralPath, lateralBatchSize: 4 });
  const allClosed = source => until(() => source.streams.every(stream => stream.closed));

  test('the first result comes before the left side has ended', async () => {
    const left = manualSource();
    const stream = await start(QUERY, storeOf(':a :right 1 . :b :right 2 .'), left);
    const rows = [];
    stream.on('data', row => rows.push(toRow(row).y));
    left.add('a');
    await until(() => rows.length > 0);
    expect(rows).toEqual(['1']);
    left.add('b');
    left.end();
    await once(stream, 'end');
    expect(rows).toEqual(['1', '2']);
  });

  test('a slow consumer holds work back, and destroying the stream closes every inner one', async () => {
    const source = generatedSource({ right: Infinity });
    const stream = await start(QUERY, source);
    await until(() => stream.read());
    const made = () => source.made.left + source.made.right;
    for (let before; before !== made(); await pause(100)) {
      before = made();
    }
    // Twenty left rows are under way, and each has read a little ahead.
    expect(source.made.left).toBeLessThan(30);
    expect(made()).toBeLessThan(1_000);
    stream.destroy();
    await allClosed(source);
    expect(source.streams.length).toBeGreaterThan(2);
  });

  test('an outer LIMIT stops an endless left side, and an inner one an endless right side', async () => {
    const source = generatedSource({ right: Infinity });
    const query = 'SELECT * { ?s :left ?x LATERAL { SELECT * { ?s :right ?y } LIMIT 2 } } LIMIT 5';
    expect(await (await start(query, source)).toArray()).toHaveLength(5);
    await allClosed(source);
    expect(source.streams.length).toBeLessThan(15);
  });

  test('ASK stops at the first solution', async () => {
    const source = generatedSource();
    expect(await engine.queryBoolean(PREFIX + QUERY.replace('SELECT *', 'ASK'), { sources: [source], lateralPath })).toBe(true);
    await allClosed(source);
  });

  test.each(['left', 'right'])('an error on the %s reaches the consumer once', async (fail) => {
    const source = generatedSource({ fail });
    const stream = await start(QUERY, source);
    const events = [];
    stream.on('error', error => events.push(error.message)).on('end', () => events.push('end')).on('data', () => undefined);
    await until(() => events.length > 0);
    await allClosed(source);
    await pause(20);
    expect(events).toEqual([`The ${fail} side broke`]);
  });

  test('a run without results gives the event loop its turns', async () => {
    const source = generatedSource({ right: 0 });
    const stream = await start(QUERY, source);
    stream.on('data', () => undefined);
    await until(() => source.made.left > 300);
    stream.destroy();
    await allClosed(source);
    expect(stream.done).toBe(true);
  });

  test('metadata has the variables, which may be unbound, and an estimate', async () => {
    const query = 'SELECT * { ?s :p [] LATERAL { ?s :q ?sure OPTIONAL { ?s :r ?maybe } { SELECT ?s { ?s :q ?hidden } } } }';
    const context = new ActionContext({ sources: [storeOf(':a :p 1 ; :q 1 . :b :p 1 ; :q 2 ; :r 3 .')], lateralPath });
    // The engine's own result has the metadata that Comunica's actors see. The public one drops `canBeUndef`.
    const { result } = await engine.actorInitQuery.mediatorQueryProcess.mediate({ query: PREFIX + query, context });
    const { variables, cardinality } = await result.metadata();
    expect(variables.map(({ variable, canBeUndef }) => [variable.value, canBeUndef])).toEqual([['s', false], ['sure', false], ['maybe', true]]);
    expect(cardinality).toEqual({ type: 'estimate', value: 2 });
    expect(await result.bindingsStream.toArray()).toHaveLength(2);
  });
});
