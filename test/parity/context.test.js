// Every key of Comunica's context, with and without LATERAL.
const entries = require('@comunica/context-entries');
const { BindingsFactory } = require('@comunica/utils-bindings-factory');
const { listen, startEndpoint } = require('../support/endpoint');
const { ENGINES } = require('../support/engines');
const { temporaryFiles } = require('../support/files');
const { bag, EX, PREFIX, spell, storeOf, toRow, XSD } = require('../support/rows');
const { DF, ex } = require('../support/sources');
const { expectParity, threeWays } = require('./ways');

const KEYS = new Map(Object.entries(entries).filter(([group]) => group.startsWith('Keys'))
  .flatMap(([group, keys]) => Object.entries(keys).map(([name, key]) => [`${group}.${name}`, key.name])));

const save = temporaryFiles();
const DATA = ':a :n 1 . :b :n 2 . :g { :c :n 3 }';
const ALL = '?s :n ?n';
const text = (value, mediaType) => [{ type: 'serialized', value, mediaType, baseIRI: EX }];
const double = async ([term]) => DF.literal(term.value + term.value);
const JSON_LD = JSON.stringify({ '@context': `${EX}context`, '@id': `${EX}a`, 'n': 1 });
const script = id => `<script type="application/ld+json">{ "@id": "${EX}${id}", "${EX}n": 1 }</script>`;
const logged = [];

/** For each key: a value, a pattern whose outcome it changes, and what else that needs. */
const EFFECTIVE = {
  'KeysInitQuery.querySourcesUnidentified': [[storeOf(':z :n 9 .')], ALL],
  'KeysInitQuery.initialBindings': [new BindingsFactory(DF).fromRecord({ s: ex('a') }), ALL],
  'KeysInitQuery.lenient': [true, ALL, { sources: [save('broken.ttl', 'no Turtle'), storeOf(DATA)] }],
  'KeysInitQuery.serviceAllowFileTargets': [true, `SERVICE <file://${save('service.ttl', `${PREFIX}:a :n 7 .`)}> { ${ALL} }`],
  'KeysInitQuery.serviceAllowVariableTargets': [true, `VALUES ?e { <file://${save('named.ttl', `${PREFIX}:a :n 7 .`)}> } SERVICE ?e { ${ALL} }`, { serviceAllowFileTargets: true }],
  'KeysInitQuery.parseUnsupportedVersions': [true, ALL, { sources: text(`VERSION "9.9" ${PREFIX}:a :n 1 .`, 'text/turtle') }],
  'KeysInitQuery.baseIRI': [EX, '<a> :n ?n BIND(IRI("b") AS ?b)'],
  'KeysInitQuery.fileBaseIRI': [EX, ':a :n ?n', { sources: [save('relative.ttl', '<a> <n> 1 .')] }],
  'KeysInitQuery.queryTimestamp': [new Date('2001-02-03T04:05:06Z'), 'BIND(YEAR(NOW()) AS ?year)'],
  'KeysInitQuery.extensionFunctions': [{ [`${EX}double`]: double }, `${ALL} BIND(:double(?n) AS ?d)`],
  'KeysInitQuery.extensionFunctionCreator': [async () => double, `${ALL} FILTER(:double(?n) = "11")`],
  'KeysInitQuery.dataFactory': [Object.assign(Object.create(DF), { namedNode: iri => DF.namedNode(iri.replace('/alias', '/n')) }), '?s :alias ?n'],
  'KeysExpressionEvaluator.extensionFunctionCreator': [async () => double, `${ALL} BIND(:double(?n) AS ?d)`],
  'KeysExpressionEvaluator.superTypeProvider': [{ cache: new Map(), discoverer: () => `${XSD}integer` }, 'BIND("2"^^:own + 1 AS ?sum)'],
  'KeysExpressionEvaluator.defaultTimeZone': [{ zoneHours: 11, zoneMinutes: 0 }, 'BIND("2020-01-01T11:00:00"^^xsd:dateTime = "2020-01-01T00:00:00Z"^^xsd:dateTime AS ?same)'],
  'KeysExpressionEvaluator.nonLexicalComparison': [true, 'BIND("a"^^xsd:integer < "b"^^xsd:integer AS ?less)'],
  'KeysExpressionEvaluator.fullTermComparison': [true, 'BIND(:a < :b AS ?less)'],
  'KeysQueryOperation.readOnly': [true, ALL, {}, 'INSERT { ?s :m ?n } WHERE PATTERN'],
  'KeysQueryOperation.unionDefaultGraph': [true, ALL],
  'KeysRdfUpdateQuads.destination': [storeOf(''), ALL, { sources: [storeOf(DATA), storeOf('')] }, 'INSERT { ?s :m ?n } WHERE PATTERN'],
  'KeysRdfParseJsonLd.documentLoader': [{ load: async () => ({ '@context': { '@vocab': EX } }) }, ALL, { sources: text(JSON_LD, 'application/ld+json'), fetch: () => Promise.reject(new Error('offline')) }],
  'KeysRdfParseJsonLd.strictValues': [true, ALL, { sources: text(`{ "@id": "${EX}a", "${EX}n": 1, "unmapped": 2 }`, 'application/ld+json') }],
  'KeysRdfParseJsonLd.parserOptions': [{ context: { '@vocab': EX } }, ALL, { sources: text(`{ "@id": "${EX}a", "n": 1 }`, 'application/ld+json') }],
  'KeysRdfParseHtmlScript.extractAllScripts': [false, ALL, { sources: text(script('a') + script('b'), 'text/html') }],
  'KeysStatistics.dereferencedLinks': [{ updateStatistic: () => logged.push('link') }, ALL],
};

/** Keys that Comunica's HTTP actors and sources read. What is theirs to do with them is not changed by LATERAL. */
const OF_REQUESTS = [
  ...[...KEYS.keys()].filter(name => name.startsWith('KeysHttp')), 'KeysCore.log', 'KeysQuerySourceIdentify.traverse',
  'KeysStatistics.discoveredLinks', 'KeysStatistics.intermediateResults', 'KeysInitQuery.functionArgumentsCache',
  'KeysInitQuery.queryTimestampHighResolution', 'KeysInitQuery.extensionFunctionsAlwaysPushdown', 'KeysInitQuery.invalidateCache',
];

/**
 * Keys that the engine sets for itself while it runs, or that are read before a query is parsed or after it has run. The ready engine
 * always does what `distinctConstruct` asks, so output.test.js tests that key on the plugin alone.
 */
const ELSEWHERE = `KeysInitQuery: queryFormat graphqlSingularizeVariables jsonLdContext cliArgsHandlers explain queryString query
    physicalQueryPlanLogger physicalQueryPlanNode queryExecutionScope distinctConstruct
  KeysExpressionEvaluator: actionContext
  KeysQueryOperation: operation joinLeftMetadata joinRightMetadatas joinBindings silent isPathArbitraryLengthDistinctKey limitIndicator
    querySources serviceSources
  KeysRdfParseHtmlScript: processingHtmlScript
  KeysRdfSerialize: rdfSerializationPrefixes
  KeysQuerySourceIdentify: sourceIds
  KeysDereference: blockFileAccess
  KeysMergeBindingsContext: sourcesBinding
  KeysRdfJoin: lastPhysicalJoin`.split(/\s+(?=Keys)/u).map(line => line.split(/:?\s+/u)).flatMap(([group, ...names]) => names.map(name => `${group}.${name}`));

async function outcomeOf(query, context) {
  logged.length = 0;
  try {
    const result = await ENGINES['Comunica 5']().query(PREFIX + query, { sources: [storeOf(DATA)], ...context });
    const items = await (await result.execute())?.toArray() ?? [];
    return [...result.resultType === 'quads' ? items.map(({ object }) => spell(object)) : bag(items.map(toRow)), ...logged];
  } catch {
    return 'an error';
  }
}

test('each key is in one of the three lists', () => {
  expect([...Object.keys(EFFECTIVE), ...OF_REQUESTS, ...ELSEWHERE].sort()).toEqual([...KEYS.keys()].sort());
});

test.each(Object.entries(EFFECTIVE))('%s has the same effect', async (name, [value, pattern, context, form]) => {
  const queries = threeWays(pattern, form);
  const { sources, ...rest } = context ?? {};
  const own = name.endsWith('querySourcesUnidentified') ? { sources: value } : { [KEYS.get(name)]: value, ...sources && { sources } };
  const outcome = await expectParity(queries, async (query, forced) =>
    ({ outcome: await outcomeOf(query, { ...rest, ...own, ...forced }) }));
  expect(outcome).not.toEqual(await outcomeOf(queries[0], context));
});

describe('the keys of requests reach the HTTP bus', () => {
  const log = { ...Object.fromEntries(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'flush', 'logGrouped'].map(level => [level, () => undefined])) };
  const VALUES = {
    auth: 'me:secret', fetch: (...request) => fetch(...request), httpTimeout: 60_000, httpRetryStatusCodes: [503], log,
    httpAbortSignal: new AbortController().signal, datetime: new Date(0), httpProxyHandler: { getProxy: async () => undefined },
    discoveredLinks: { updateStatistic: () => true }, intermediateResults: { updateStatistic: () => true }, functionArgumentsCache: {},
  };

  test.each([
    ['a document', () => listen((_request, response) => response.setHeader('content-type', 'text/turtle').end(`${PREFIX}:a :n 1 .`))],
    ['an endpoint', () => startEndpoint(':a :n 1 .')],
  ])('for %s', async (_name, start) => {
    const server = await start();
    for (const name of OF_REQUESTS) {
      const value = VALUES[name.split('.')[1]] ?? 1;
      const outcome = await expectParity(threeWays(ALL), async (query, forced) => {
        const engine = ENGINES['Comunica 5']();
        const seen = new Set();
        const { mediatorHttp } = engine.actorInitQuery.mediatorQueryProcess.bus.actors.find(actor => actor.mediatorQueryOperation)
          .mediatorQueryOperation.bus.actors.find(actor => actor.name.endsWith('#lateral')).args;
        mediatorHttp.bus.subscribeObserver({ onRun: (_actor, { context }) => seen.add(context.has({ name: KEYS.get(name) })) });
        const rows = await (await engine.queryBindings(PREFIX + query,
          { sources: [server.url ?? server.origin], [KEYS.get(name)]: value, ...forced })).toArray();
        return { outcome: { rows: rows.map(toRow), seen: [...seen] } };
      }).catch(error => Promise.reject(new Error(`${name}: ${error.message}`)));
      expect(outcome.rows).toEqual([{ s: ':a', n: '1' }]);
    }
    await server.close();
  });
});
