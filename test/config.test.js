const path = require('node:path');
const { ENGINES, STOCK, VERSIONS, withPluginAlone } = require('./support/engines');
const { temporaryFiles } = require('./support/files');
const { ROOT, runNode } = require('./support/programs');
const { PREFIX, storeOf } = require('./support/rows');

const save = temporaryFiles();
const contextOf = (name, major) => `https://linkedsoftwaredependencies.org/bundles/npm/${name}/^${major}.0.0/components/context.jsonld`;

test('the stock dynamic program runs LATERAL with the whole-engine config', async () => {
  const env = { ...process.env, COMUNICA_CONFIG: path.join(ROOT, 'packages/config-lateral/config/config-default.json') };
  const { stdout } = await runNode('node_modules/@comunica/query-sparql/bin/query-dynamic.js', ['examples/books.ttl', '-f', 'examples/newest-books.rq'], { env });
  expect(JSON.parse(stdout)).toHaveLength(6);
});

/** What `ask` gives for each context, or its error's message, in the smallest stock engine with the plugin and one setting of one actor. */
async function answersWith(actorPackage, actor, ask, contexts) {
  const configPath = save(`${actor['@type']}.json`, JSON.stringify({
    '@context': [
      contextOf('@comunica/config-query-sparql', 5),
      contextOf('@comunica-lateral/config-lateral', 0),
      ...actorPackage ? [contextOf(`@comunica-lateral/${actorPackage}`, 0)] : [],
    ],
    'import': ['ccqs:config/config-rdfjs-lite-v5-4-0.json', 'clcl:config/lateral.json'],
    ...actor,
  }));
  const script = `new (require('@comunica/query-sparql').QueryEngineFactory)().create(${JSON.stringify({ configPath, mainModulePath: ROOT })})
    .then(engine => Promise.all(${JSON.stringify(contexts)}
      .map(context => engine.queryBoolean(${JSON.stringify(ask)}, { sources: [], ...context }).catch(error => error.message))))
    .then(answers => console.log(JSON.stringify(answers)))`;
  return JSON.parse((await runNode('-e', [script])).stdout);
}

test('one import adds LATERAL to the smallest stock config, and a config can change a setting', async () => {
  const actor = { '@id': 'urn:comunica:default:query-operation/actors#lateral', '@type': 'ActorQueryOperationLateral', 'lateralBatchSize': 0 };
  const ask = 'ASK { BIND(1 AS ?a) LATERAL { FILTER(?a = 1) } }';
  expect(await answersWith('actor-query-operation-lateral', actor, ask, [{ lateralBatchSize: 5 }, {}]))
    .toEqual([true, expect.stringMatching(/^lateralBatchSize must be/u)]);
});

test('a config can have the plugin take every query, and a context can undo that', async () => {
  const actor = { '@id': 'urn:comunica:default:query-process/actors#lateral', '@type': 'ActorQueryProcessLateral', 'lateralAllQueries': true };
  const ask = 'ASK { FILTER(9007199254740993 > 9007199254740992) }';
  expect(await answersWith(undefined, actor, ask, [{}, { lateralAllQueries: false }])).toEqual([true, false]);
});

describe.each(VERSIONS)('without LATERAL, %s with the plugin is as stock', (version) => {
  const [ours, stock] = [version === 'Comunica 5' ? withPluginAlone() : ENGINES[version](), STOCK[version]()];

  test.each([
    'SELECT * { ?s :lateral "LATERAL" OPTIONAL { ?s :p ?o FILTER(?o > 1) } } # LATERAL { }',
    'DESCRIBE :a',
    'ADD :g TO :h',
  ])('in the plan for %s', async (query) => {
    const planOf = async engine => JSON.stringify(
      (await engine.explain(PREFIX + query, { sources: [storeOf(':a :lateral "LATERAL" ; :p 2 . :g { :a :p 1 }')], distinctConstruct: true }, 'logical')).data,
      (key, value) => key === 'scopedSource' ? String(value.source) : value,
    );
    expect(await planOf(ours)).toBe(await planOf(stock));
  });
});
