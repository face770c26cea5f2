const { oxigraphOf, startEndpoint, JSON_RESULTS } = require('../support/endpoint');
const { ENGINES, VERSIONS } = require('../support/engines');
const { bag, PREFIX, select, storeOf, toRow } = require('../support/rows');
const { checkQueries } = require('./queries');

/** Standard SPARQL that Oxigraph 0.5.11 answers otherwise than we do, and how to tell that a request has it. */
const SERVER_FAULTS = [
  {
    name: 'a constant that is not in the graph is not at length zero from itself',
    request: 'SELECT ?o { :absent :p* ?o }',
    rows: [{ o: ':absent' }],
    sign: /[>)][*?]/u,
  },
];
const FAULT_DATA = ':a :p :b .';

const local = ENGINES['Comunica 5']();

/** Our own evaluator, which definition.test.js checks, answers a standard query once it has a LATERAL. */
async function answerLocally(request, data) {
  const result = await local.query(`${PREFIX}SELECT * { LATERAL { ${request} } }`, { sources: [storeOf(data)] });
  return (await (await local.resultToString(result, JSON_RESULTS)).data.toArray()).join('');
}

test.each(SERVER_FAULTS)('set aside at Oxigraph: $name', async ({ request, rows }) => {
  expect(await select(local, `SELECT * { LATERAL { ${request} } }`, { sources: [storeOf(FAULT_DATA)] })).toEqual(rows);
  expect(oxigraphOf(FAULT_DATA).query(PREFIX + request).map(toRow)).not.toEqual(rows);
});

test.each(VERSIONS)('%s gives what the definition gives, at an endpoint without LATERAL', async (version) => {
  const engine = ENGINES[version]();
  const endpoint = await startEndpoint('');
  const context = { sources: [{ type: 'sparql', value: endpoint.url }] };
  await checkQueries({ runs: 200, seed: 5 }, async ({ query, data, expected }) => {
    endpoint.store.free();
    Object.assign(endpoint, { store: oxigraphOf(data), queries: [], intercept: undefined });
    let rows = bag(await select(engine, query, { ...context }));
    if (rows.join('\n') !== bag(expected).join('\n')) {
      // The requests with a known fault are answered correctly instead. All others still go to Oxigraph.
      endpoint.intercept = async ({ query: request, response }) => SERVER_FAULTS.some(({ sign }) => sign.test(request)) &&
        Boolean(response.setHeader('content-type', JSON_RESULTS).end(await answerLocally(request, data)));
      rows = bag(await select(engine, query, { ...context }));
    }
    expect(rows).toEqual(bag(expected));
  }).finally(endpoint.close);
});
