// What has been released. Entries may be added here, and none may be taken away.
const fs = require('node:fs');
const path = require('node:path');
const { ENGINES, VERSIONS } = require('./support/engines');
const { freePort, ROOT, runNode, startServer } = require('./support/programs');
const { PREFIX, select, storeOf } = require('./support/rows');

const ACTORS = ['ActorOptimizeQueryOperationLateral', 'ActorQueryOperationLateral', 'ActorQueryParseLateral'];
const EXPORTS = {
  'query-sparql-lateral': ['QueryEngine', 'QueryEngineFactory', 'parse', 'toSparql', 'toSse'],
  'algebra-lateral': ['toSparql', 'toSse'],
  'actor-query-parse-lateral': [ACTORS[2], 'ActorQueryProcessExplainSse', 'ActorQueryProcessLateral', 'ActorQuerySerializeLateral', 'lateralAlgebraBuilder', 'lateralLexerBuilder', 'lateralParserBuilder', 'parse'],
  'actor-optimize-query-operation-lateral': [ACTORS[0]],
  'actor-query-operation-lateral': [ACTORS[1], 'ActorQueryOperationLateralConstruct', 'ActorRdfUpdateQuadsLateral'],
  'results-lateral': ['ActorQueryResultSerializeLateral'],
  'files-lateral': [
    'ActorDereferenceAllowedFile', 'ActorQuerySourceIdentifyHypermediaStore',
    'ActorQuerySourceIdentifyMergedFiles', 'ActorRdfMetadataCompact', 'ActorRdfParseLateral',
  ],
  'comunica-4': [
    ...ACTORS, 'ActorDereferenceAllowedFile', 'ActorQueryOperationLateralConstruct', 'ActorQueryProcessLateral', 'ActorRdfParseLateral',
    'ActorRdfUpdateQuadsLateral', 'parse',
  ],
};

const SETTINGS = {
  lateralPath: ['prepared', 'general'],
  lateralValues: ['standard', 'comunica'],
  lateralBatchSize: [7],
  lateralConcurrency: [2],
  lateralMemory: [0, 64],
  lateralEndpoints: ['probe', 'always', 'never'],
  lateralCopy: ['auto', 'never', 'always', 'per-key'],
  lateralWarnings: [true, false],
  lateralAllQueries: [true, false],
};
const FILE_FLAGS = ['--lateralFileFormat=ttl', '--lateralMaxUnpacked=9', '--serviceAllowFileTargets'];
const MEDIATORS = ['BindingsAggregatorFactory', 'ExpressionEvaluatorFactory', 'FunctionFactory', 'Http', 'MergeBindingsContext', 'QueryOperation', 'TermComparatorFactory']
  .map(bus => `mediator${bus}`);
const EVALUATING = [...MEDIATORS, ...Object.keys(SETTINGS).filter(name => !['lateralWarnings', 'lateralAllQueries'].includes(name))];
const PARAMETERS = [
  ['actor-query-parse-lateral', ACTORS[2], ['stockParser', 'prefixes', 'minimalErrorMessages']],
  ['actor-query-parse-lateral', 'ActorQueryProcessLateral', ['mediatorQueryProcess', 'lateralAllQueries']],
  ['actor-optimize-query-operation-lateral', ACTORS[0], ['lateralWarnings']],
  ['actor-query-operation-lateral', ACTORS[1], EVALUATING],
  ['actor-query-parse-lateral', 'ActorQueryProcessExplainSse', ['queryProcessor']],
  ['files-lateral', 'ActorQuerySourceIdentifyHypermediaStore', ['mediatorMergeBindingsContext']],
  ['files-lateral', 'ActorQuerySourceIdentifyMergedFiles', ['mediatorMergeBindingsContext']],
  ['files-lateral', 'ActorRdfParseLateral', ['mediatorRdfParse', 'allDocuments']],
  ['comunica-4', 'ActorRdfParseLateral', ['mediatorRdfParse']],
  ['comunica-4', ACTORS[2], ['stockParser', 'prefixes']],
  ['comunica-4', ACTORS[0], ['mediatorOptimizeQueryOperation', 'lateralWarnings']],
  ['comunica-4', 'ActorQueryProcessLateral', ['mediatorQueryProcess']],
  ['comunica-4', ACTORS[1], [...EVALUATING, 'mediatorContextPreprocess']],
];
const QUERY = 'SELECT ?n { ?s :n ?n LATERAL { FILTER(?n > 1) } }';

test.each(Object.entries(EXPORTS))('%s exports what it did, and no more', (name, names) => {
  expect(Object.keys(require(`@comunica-lateral/${name}`)).sort()).toEqual(names.toSorted());
});

test.each(['config-lateral/config/lateral', 'config-lateral/config/files', 'config-lateral/config/config-default', 'config-lateral/config/config-browser',
  'config-lateral/config/parsers', 'config-lateral/config/results', 'comunica-4/config/lateral', 'comunica-4/config/config-default', 'query-sparql-lateral/config/config-default'])('%s.json is there', (name) => {
  expect(require(`@comunica-lateral/${name}.json`)).toHaveProperty('@context');
});

test.each(PARAMETERS)('in %s, %s takes its parameters and needs no new one', (name, actor, names) => {
  const [{ parameters }] = JSON.parse(fs.readFileSync(path.join(ROOT, 'packages', name, 'components', name === 'files-lateral' ? 'actors' : '', `${actor}.jsonld`), 'utf8')).components;
  const nameOf = parameter => parameter['@id'].replace(/.*_/u, '');
  const needed = parameters.filter(each => !('default' in each) && !JSON.stringify(each.range ?? '').includes('ParameterRangeUndefined'));
  expect(parameters.map(nameOf)).toEqual(expect.arrayContaining(names));
  expect(names).toEqual(expect.arrayContaining(needed.map(nameOf)));
});

describe.each(VERSIONS)('%s', (version) => {
  const run = (engine, context) => select(engine, QUERY, { sources: [storeOf(':a :n 1, 2 .')], ...context });

  test.each(Object.entries(SETTINGS).flatMap(([name, values]) => values.map(value => [name, value])))('takes %s %p', async (name, value) => {
    expect(await run(ENGINES[version](), { [name]: value })).toEqual([{ n: '2' }]);
  });
});

test.each(['parsed', 'logical', 'query', 'physical', 'physical-json', 'sse'])('the explain mode %s is there', async (mode) => {
  expect(await ENGINES['Comunica 5']().explain(PREFIX + QUERY, { sources: [storeOf('')] }, mode)).toMatchObject({ type: mode, data: expect.anything() });
});

test('both programs take their flags, and the HTTP one answers at /sparql', async () => {
  const flags = [...Object.entries(SETTINGS).map(([name, values]) => `--${name}=${values.at(-1)}`), ...FILE_FLAGS];
  const query = fs.readFileSync(path.join(ROOT, 'examples/newest-books.rq'), 'utf8');
  const { bin } = require('@comunica-lateral/query-sparql-lateral/package.json');
  const [cli, http] = ['comunica-sparql-lateral', 'comunica-sparql-lateral-http'].map(name => `packages/query-sparql-lateral/${bin[name]}`);
  const printed = await runNode(cli, ['examples/books.ttl', query, '-t', 'text/csv', ...flags]);
  expect(printed).toEqual({ code: 0, stdout: expect.stringContaining('Jane Austen,Emma'), stderr: '' });

  const port = await freePort();
  const server = await startServer(process.execPath, [http, 'examples/books.ttl', '--port', port, '--maxBodySize=1', ...flags], `http://127.0.0.1:${port}/sparql`);
  const response = fetch(`${server.url}?${new URLSearchParams({ query })}`, { headers: { accept: 'text/csv' } });
  expect(await response.then(each => each.text()).finally(server.close)).toBe(printed.stdout);
});
