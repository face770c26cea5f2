const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { QueryEngine } = require('@comunica-lateral/query-sparql-lateral');
const { ROOT } = require('./support/programs');
const { select, storeOf } = require('./support/rows');

describe('a forgotten variable', () => {
  const log = { ...Object.fromEntries(['trace', 'debug', 'info', 'flush'].map(name => [name, () => undefined])), warn: jest.fn() };
  afterEach(() => jest.restoreAllMocks());

  test.each([['no logger', {}, 1, 0], ['lateralWarnings off', { lateralWarnings: false }, 0, 0], ['a logger', { log }, 0, 1]])('with %s', async (_name, context, onConsole, inLog) => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
    const query = 'SELECT * { ?s :n ?n FILTER(1 / 0) LATERAL { SELECT ?m { ?s :n ?m } } }';
    await select(new QueryEngine(), query, { sources: [storeOf(':a :n 1 .')], ...context });
    const expected = count => Array(count).fill(expect.stringContaining('uses ?s without projecting it'));
    expect([warn, log.warn].map(({ mock }) => mock.calls.map(([message]) => message))).toEqual([expected(onConsole), expected(inLog)]);
  });
});

test('the context keys are typed, and our declarations compile under strict and node16', () => {
  const folder = fs.mkdtempSync(path.join(ROOT, 'node_modules/.types-'));
  const packages = fs.readdirSync(path.join(ROOT, 'packages')).map(name => `import '@comunica-lateral/${name}';`);
  fs.writeFileSync(path.join(folder, 'use.ts'), `${packages.join('\n')}
    import { type AggregateFunction, QueryEngine, type TableFunction } from '@comunica-lateral/query-sparql-lateral';
    import { DataFactory } from 'rdf-data-factory';
    const first: AggregateFunction = ([values]) => values[0];
    const same: TableFunction = function* ([term]) { yield term; };
    new QueryEngine().queryBindings('', { sources: ['a.ttl'], initialBindings: { a: new DataFactory().literal('a') }, extensionFunctions: {
      'urn:a': async ([term]) => term, 'urn:b': { aggregate: first }, 'urn:c': same, 'urn:d': { table: ([term]) => [term] },
      async* 'urn:e'([term], factory) { yield [term, factory.literal('b')]; },
    } });
    new QueryEngine().queryBindings('', { sources: ['a.ttl'], lateralPath: 'general', lateralBatchSize: 5, httpTimeout: 1 });
    new QueryEngine().queryBindings('', { sources: ['a.ttl'], lateralPath: 'fast' });`);
  const args = [require.resolve('typescript/bin/tsc'), '--strict', '--noEmit', '--module', 'node16', '--target', 'es2022', path.join(folder, 'use.ts')];
  const { stdout } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
  fs.rmSync(folder, { recursive: true });
  // Some of Comunica's own declarations do not compile in this way.
  const ours = stdout.split('\n').filter(line => /^(?:packages\/[^/]+\/lib\/|\S+use\.ts)/u.test(line));
  expect(ours).toEqual([expect.stringMatching(/use\.ts.*'"fast"' is not assignable/u)]);
});
